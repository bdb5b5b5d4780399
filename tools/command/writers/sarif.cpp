// SARIF 2.1.0, for code scanning.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "report/escape.hpp"
#include "report/json_writer.hpp"
#include "report/text.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

constexpr auto one_line = JsonWriter::Layout::one_line;

std::string uri_of(std::string path) {
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
    std::ranges::replace(path, '\\', '/');
    const bool drive = path.size() > 2 && path[1] == ':' && path[2] == '/';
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
    SarifWriter(const Report& report, const SourceRoot& root) : report_(report), root_(root) {}

    std::string write() {
        {
            const auto log = json_.object();
            json_.field("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
            json_.field("version", "2.1.0");
            const auto runs = json_.key("runs").array();
            const auto run = json_.object();
            write_tool();
            write_invocation();
            {
                const auto bases = json_.key("originalUriBaseIds").object(one_line);
                const auto base = json_.key("SRCROOT").object();
                json_.field("uri", uri_of(root_.folder()));
            }
            const auto results = json_.key("results").array();
            for (const Violation& violation : report_.violations) write_result(violation);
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
        for (const Violation& violation : report_.violations)
            if (rule_indices_.try_emplace(violation.rule, rule_indices_.size()).second) write_rule(violation.rule);
    }

    void write_rule(const std::string& id) {
        const auto object = json_.object();
        json_.field("id", id);
        const auto known = find_rule(id);
        if (!known) return;
        const RuleInfo& rule = info(*known);
        write_message("shortDescription", rule.summary);
        write_message("fullDescription", rule.explanation);
        write_message("help", fmt::format("Fix: {}\nSource: {}", rule.fix, rule.source));
        const auto configuration = json_.key("defaultConfiguration").object(one_line);
        json_.field("level", name_of(rule.severity));
    }

    void write_invocation() {
        const auto invocations = json_.key("invocations").array();
        const auto invocation = json_.object();
        const std::optional<std::string> failure = program_failure(report_);
        json_.field("executionSuccessful", report_.complete && !failure);
        const auto notifications = json_.key("toolExecutionNotifications").array();
        if (failure) {
            const auto notification = json_.object(one_line);
            json_.field("level", "error");
            write_message("message", "Not a whole run: " + *failure);
        }
        for (const Unchecked& unchecked : report_.unchecked) {
            const auto notification = json_.object(one_line);
            json_.field("level", report_.complete ? "note" : "error");
            write_message("message", "Not checked: " + printable(unchecked.reason));
        }
    }

    void write_physical_location(const Frame& frame) {
        const auto physical = json_.key("physicalLocation").object(one_line);
        {
            const auto artifact = json_.key("artifactLocation").object();
            const auto relative = root_.relative(frame);
            json_.field("uri", uri_of(relative.value_or(frame.file)));
            if (relative) json_.field("uriBaseId", "SRCROOT");
        }
        if (!frame.line) return;
        const auto region = json_.key("region").object();
        json_.field("startLine", frame.line);
    }

    void write_frame_location(const Frame& frame) {
        if (!frame.file.empty()) write_physical_location(frame);
        if (frame.function.empty()) return;
        const auto locations = json_.key("logicalLocations").array(one_line);
        const auto location = json_.object();
        json_.field("fullyQualifiedName", frame.function);
        json_.field("kind", "function");
    }

    // Code scanning drops a result that has no file, so the capture, the module or the program stands in.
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
            const auto location = json_.key("location").object();
            write_frame_location(frame);
        }
    }

    static std::string sentence(const std::string& headline, const Place& place) {
        return without_links(headline) + (place.call_no ? fmt::format(" (call {})", *place.call_no) : "");
    }

    void write_places(const Violation& violation) {
        const Process* process = process_of(report_, violation);
        {
            const auto locations = json_.key("locations").array();
            const auto location = json_.object();
            write_location(root_.best_frame(violation), violation.place, process);
        }
        {
            const auto locations = json_.key("relatedLocations").array();
            std::size_t id = 0;
            for (const Related& related : violation.related) {
                const auto location = json_.object();
                json_.field("id", ++id);
                write_message("message", sentence(headline(related), related.place));
                write_location(root_.best_frame(related.place.stack), related.place, process);
            }
        }
        const auto stacks = json_.key("stacks").array();
        write_stack("The offending call", violation.place);
        std::size_t id = 0;
        for (const Related& related : violation.related)
            write_stack(fmt::format("{}: {}", ++id, without_links(headline(related))), related.place);
    }

    void write_result(const Violation& violation) {
        const auto result = json_.object();
        json_.field("ruleId", violation.rule);
        json_.field("ruleIndex", rule_indices_.at(violation.rule));
        json_.field("level", name_of(violation.severity));
        std::string message = sentence(headline(violation), violation.place);
        for (std::size_t id = 1; id <= violation.related.size(); ++id)
            message += fmt::format("\nSee [related call {0}]({0}): {1}", id,
                                   without_links(headline(violation.related[id - 1])));
        // The rule's own help has the general advice.
        if (const auto rule = find_rule(violation.rule); rule && violation.fix != info(*rule).fix)
            message += "\nFix: " + without_links(printable(violation.fix));
        write_message("message", message);
        json_.field("occurrenceCount", std::max<std::uint64_t>(violation.count, 1));
        write_places(violation);
        {
            const auto fingerprints = json_.key("partialFingerprints").object(one_line);
            json_.field("sharecheck/v1", violation.fingerprint);
            json_.field_if_known("sharecheckSite/v1", violation.site_fingerprint);
        }
        if (violation.same_cause_as) {
            const auto properties = json_.key("properties").object(one_line);
            json_.field("sameCauseAs", *violation.same_cause_as);
        }
        // Either every result of a run has a baseline state, or none has.
        if (has_baseline_) json_.field("baselineState", violation.in_baseline ? "unchanged" : "new");
        const auto suppressions = json_.key("suppressions").array(one_line);
        if (!violation.suppressed) return;
        const auto suppression = json_.object();
        json_.field("kind", "external");
        json_.field("justification", *violation.suppressed);
    }

    const Report& report_;
    const SourceRoot& root_;
    const bool has_baseline_ = summarise(report_).in_baseline > 0;
    JsonWriter json_;
    std::map<std::string, std::size_t> rule_indices_;
};

}  // namespace

std::string to_sarif(const Report& report, const SourceRoot& root) { return SarifWriter(report, root).write(); }

}  // namespace sharecheck
