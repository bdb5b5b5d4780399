// SARIF 2.1.0, within what GitHub's "SARIF support for code scanning" asks. GitHub refuses a whole file for one breach.
#include <fmt/format.h>
#ifdef SHARECHECK_HAVE_ZLIB
#include <zlib.h>
#endif

#include <algorithm>
#include <cctype>
#include <functional>
#include <limits>
#include <map>
#include <span>
#include <vector>

#include "report/escape.hpp"
#include "report/json_writer.hpp"
#include "report/text.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

constexpr auto one_line = JsonWriter::Layout::one_line;

constexpr std::size_t most_results = 25'000, most_related = 100, longest_description = 1024;
// Of the 10 MB that are allowed, some are left for the fingerprints that the upload adds.
constexpr std::size_t most_compressed_bytes = 9'000'000;

// What a file holds. Code scanning ignores `suppressions` and `baselineState`, and would open an alert for an accepted
// finding, so only new ones are results.
struct Selection {
    std::vector<std::size_t> findings;  // Indices into Report::violations, ascending.
    std::size_t left_out = 0;           // New findings that did not fit.
    bool has_stacks = true;
};

Selection new_findings(const Report& report) {
    Selection selection;
    for (std::size_t index = 0; index < report.violations.size(); ++index)
        if (is_new(report.violations[index])) selection.findings.push_back(index);
    return selection;
}

void keep_most_severe(Selection& selection, std::size_t count, const Report& report) {
    std::vector<std::size_t>& findings = selection.findings;
    if (findings.size() <= count) return;
    std::ranges::stable_sort(findings, std::greater{}, [&](std::size_t at) { return report.violations[at].severity; });
    selection.left_out += findings.size() - count;
    findings.resize(count);
    std::ranges::sort(findings);
}

bool fits_upload(const std::string& text) {
    if (text.size() <= most_compressed_bytes) return true;
#ifdef SHARECHECK_HAVE_ZLIB
    // The fastest level packs worse than an upload does, which errs on the safe side.
    if (text.size() >= std::numeric_limits<uInt>::max()) return false;
    std::vector<Bytef> room(most_compressed_bytes);
    uLongf size = most_compressed_bytes;
    return compress2(room.data(), &size, reinterpret_cast<const Bytef*>(text.data()), static_cast<uLong>(text.size()),
                     Z_BEST_SPEED) == Z_OK;
#else
    return false;
#endif
}

std::string as_description(std::string_view text) {
    if (text.size() <= longest_description) return std::string(text);
    return std::string(text.substr(0, text.rfind(' ', longest_description - 3))) + "...";
}

std::span<const Related> related_of(const Violation& violation) {
    return std::span(violation.related).first(std::min(violation.related.size(), most_related));
}

std::string uri_of(std::string path) {
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
    std::ranges::replace(path, '\\', '/');
    const bool drive =
        path.size() > 2 && std::isalpha(static_cast<unsigned char>(path[0])) && path.substr(1, 2) == ":/";
    std::string uri = drive ? "file:///" + path.substr(0, 2) : path.starts_with('/') ? "file://" : "";
    for (const char letter : path.substr(drive ? 2 : 0)) {
        if (plain.find(letter) != plain.npos)
            uri += letter;
        else
            uri += fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
    return uri;
}

// In a result's message, "[text](target)" is a link unless its brackets are escaped.
std::string without_links(std::string_view text) {
    if (text.find("](") == text.npos) return std::string(text);
    std::string result;
    for (const char letter : text) {
        if (letter == '[' || letter == ']' || letter == '\\') result += '\\';
        result += letter;
    }
    return result;
}

class SarifWriter {
public:
    SarifWriter(const Report& report, const SourceRoot& root, const Selection& selection)
        : report_(report), root_(root), selection_(selection) {}

    std::string write() {
        {
            const auto log = json_.object();
            json_.field("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
            json_.field("version", "2.1.0");
            const auto runs = json_.key("runs").array();
            const auto run = json_.object();
            write_tool();
            write_invocation();
            write_counts();
            {
                const auto bases = json_.key("originalUriBaseIds").object(one_line);
                const auto base = json_.key("SRCROOT").object();
                json_.field("uri", uri_of(root_.folder()));
            }
            const auto results = json_.key("results").array();
            for (const std::size_t index : selection_.findings) write_result(report_.violations[index]);
        }
        return json_.text() + '\n';
    }

private:
    void write_message(std::string_view key, std::string_view text) {
        const auto message = json_.key(key).object(one_line);
        json_.field("text", text);
    }

    void write_tool() {
        const auto tool = json_.key("tool").object();
        const auto driver = json_.key("driver").object();
        json_.field("name", "sharecheck");
        json_.field("version", tool_version());
        const auto rules = json_.key("rules").array();
        for (const std::size_t index : selection_.findings) {
            const Violation& violation = report_.violations[index];
            if (rule_indices_.try_emplace(violation.rule, rule_indices_.size()).second) write_rule(violation);
        }
    }

    void write_rule(const Violation& first) {
        const auto object = json_.object();
        json_.field("id", first.rule);
        const auto known = find_rule(first.rule);
        if (!known) {
            // The three texts are required.
            const std::string text = "A rule of another release of sharecheck: " + printable(first.rule);
            for (const char* key : {"shortDescription", "fullDescription", "help"})
                write_message(key, as_description(text));
            return;
        }
        const RuleInfo& rule = info(*known);
        write_message("shortDescription", as_description(rule.summary));
        write_message("fullDescription", as_description(rule.explanation));
        write_message("help", fmt::format("Fix: {}\nSource: {}", rule.fix, rule.source));
        const auto configuration = json_.key("defaultConfiguration").object(one_line);
        json_.field("level", name_of(rule.severity));
    }

    void write_notification(std::string_view level, std::string_view text) {
        const auto notification = json_.object(one_line);
        json_.field("level", level);
        write_message("message", text);
    }

    void write_invocation() {
        const auto invocations = json_.key("invocations").array();
        const auto invocation = json_.object();
        const std::optional<std::string> failure = program_failure(report_);
        json_.field("executionSuccessful", report_.complete && !failure);
        const auto notifications = json_.key("toolExecutionNotifications").array();
        if (failure) write_notification("error", "Not a whole run: " + *failure);
        for (const Unchecked& unchecked : report_.unchecked)
            write_notification(report_.complete ? "note" : "error", "Not checked: " + printable(unchecked.reason));
        if (summary_.suppressed || summary_.in_baseline)
            write_notification("note",
                               fmt::format("Accepted findings are not listed: {} suppressed, {} in the baseline",
                                           summary_.suppressed, summary_.in_baseline));
        const auto left_out = [&](const std::string& what) {
            write_notification("warning",
                               "Left out to fit code scanning's limits: " + what + ". The JSON report has all");
        };
        if (!selection_.has_stacks) left_out("the stacks");
        if (selection_.left_out) left_out(counted(selection_.left_out, "finding") + ", the least severe");
    }

    void write_counts() {
        const auto properties = json_.key("properties").object(one_line);
        json_.field("suppressed", summary_.suppressed);
        json_.field("inBaseline", summary_.in_baseline);
        json_.field("leftOut", selection_.left_out);
    }

    void write_physical_location(const Frame& frame) {
        const auto physical = json_.key("physicalLocation").object(one_line);
        {
            const auto artifact = json_.key("artifactLocation").object();
            const auto relative = root_.relative(frame);
            const bool is_inside = relative && !relative->empty();
            json_.field("uri", uri_of(is_inside ? *relative : frame.file));
            if (is_inside) json_.field("uriBaseId", "SRCROOT");
        }
        {
            // A line is required, so the first stands in for one that is not known.
            const auto region = json_.key("region").object();
            json_.field("startLine", std::max<std::uint32_t>(frame.line, 1));
        }
        if (frame.line) return;
        const auto properties = json_.key("properties").object();
        json_.field("lineUnknown", true);
    }

    void write_frame_location(const Frame& frame) {
        if (!frame.file.empty()) write_physical_location(frame);
        if (frame.function.empty()) return;
        const auto locations = json_.key("logicalLocations").array(one_line);
        const auto location = json_.object();
        json_.field("fullyQualifiedName", frame.function);
        json_.field("kind", "function");
    }

    // A file is required, so the capture, the module or the program stands in.
    void write_location(const Frame* frame, const Place& place, const Process* process) {
        if (frame) return write_frame_location(*frame);
        std::string file = process ? process->capture : "";
        if (file.empty() && !place.stack.empty()) file = place.stack.front().module;
        if (file.empty() && process) file = process->name;
        write_physical_location({.file = file.empty() ? "unknown" : file});
    }

    void write_stack(const std::string& title, const Place& place) {
        if (place.stack.empty()) return;
        const auto stack = json_.object();
        write_message("message", title);
        const auto frames = json_.key("frames").array();
        for (const Frame& frame : place.stack) {
            const auto object = json_.object(one_line);
            json_.field_if_known("module", frame.module);
            json_.field("threadId", place.thread.id);
            if (frame.file.empty() && frame.function.empty()) continue;
            const auto location = json_.key("location").object();
            write_frame_location(frame);
        }
    }

    static std::string sentence(const std::string& headline, const Place& place) {
        return (headline.empty() ? "no message" : without_links(headline)) +
               (place.call_no ? fmt::format(" (call {})", *place.call_no) : "");
    }

    void write_places(const Violation& violation, const Frame* shown) {
        const Process* process = process_of(report_, violation);
        {
            const auto locations = json_.key("locations").array();
            const auto location = json_.object();
            write_location(shown, violation.place, process);
        }
        {
            const auto locations = json_.key("relatedLocations").array();
            std::size_t id = 0;
            for (const Related& related : related_of(violation)) {
                const auto location = json_.object();
                json_.field("id", ++id);
                write_message("message", sentence(headline(related), related.place));
                write_location(root_.best_frame(related.place.stack), related.place, process);
            }
        }
        if (!selection_.has_stacks) return;
        const auto stacks = json_.key("stacks").array();
        write_stack("The offending call", violation.place);
        std::size_t id = 0;
        for (const Related& related : related_of(violation))
            write_stack(fmt::format("{}: {}", ++id, without_links(headline(related))), related.place);
    }

    void write_fingerprints(const Violation& violation, const Frame* shown) {
        const auto fingerprints = json_.key("partialFingerprints").object(one_line);
        json_.field("sharecheck/v1", violation.fingerprint);
        json_.field_if_known("sharecheckSite/v1", violation.site_fingerprint);
        if (shown && shown->line) return;
        // Code scanning tells alerts apart by this one alone. The upload makes it from the text of the line, which
        // would be the same for all the findings that a first line stands in for.
        const std::string& hash =
            violation.site_fingerprint.empty() ? violation.fingerprint : violation.site_fingerprint;
        json_.field("primaryLocationLineHash", fmt::format("{}:{}", hash, ++hash_uses_[hash]));
    }

    void write_same_cause(std::size_t first) {
        const auto result = std::ranges::lower_bound(selection_.findings, first);
        if (result == selection_.findings.end() || *result != first) return;
        const auto properties = json_.key("properties").object(one_line);
        json_.field("sameCauseAs", result - selection_.findings.begin());
    }

    void write_result(const Violation& violation) {
        const auto result = json_.object();
        json_.field("ruleId", violation.rule);
        json_.field("ruleIndex", rule_indices_.at(violation.rule));
        json_.field("level", name_of(violation.severity));
        std::string message = sentence(headline(violation), violation.place);
        for (std::size_t id = 1; id <= related_of(violation).size(); ++id)
            message += fmt::format("\nSee [related call {0}]({0}): {1}", id,
                                   without_links(headline(violation.related[id - 1])));
        // The rule's own help has the general advice.
        if (const auto rule = find_rule(violation.rule); rule && violation.fix != info(*rule).fix)
            message += "\nFix: " + without_links(printable(violation.fix));
        write_message("message", message);
        json_.field("occurrenceCount", std::max<std::uint64_t>(violation.count, 1));
        const Frame* shown = root_.best_frame(violation);
        write_places(violation, shown);
        write_fingerprints(violation, shown);
        if (violation.same_cause_as) write_same_cause(*violation.same_cause_as);
        if (summary_.in_baseline) json_.field("baselineState", "new");
        // An empty list says that the result is known not to be suppressed.
        const auto suppressions = json_.key("suppressions").array(one_line);
    }

    const Report& report_;
    const SourceRoot& root_;
    const Selection& selection_;
    const Summary summary_ = summarise(report_);
    JsonWriter json_;
    std::map<std::string, std::size_t> rule_indices_, hash_uses_;
};

}  // namespace

std::string to_sarif(const Report& report, const SourceRoot& root) {
    Selection selection = new_findings(report);
    keep_most_severe(selection, most_results, report);
    for (;;) {
        std::string text = SarifWriter(report, root, selection).write();
        if (selection.findings.empty() || fits_upload(text)) return text;
        // The stacks go first, since code scanning does not show them.
        if (!selection.has_stacks) keep_most_severe(selection, selection.findings.size() / 2, report);
        selection.has_stacks = false;
    }
}

}  // namespace sharecheck
