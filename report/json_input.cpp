#include <algorithm>
#include <charconv>
#include <map>

#include "report/escape.hpp"
#include "report/json.hpp"
#include "report/json_node.hpp"
#include "report/names.hpp"

namespace sharecheck {
namespace {

void read(const JsonNode& node, std::string& text) { text = node.text(); }
void read(const JsonNode& node, bool& flag) { flag = node.boolean(); }
void read(const JsonNode& node, int& number) { number = node.integer(); }
void read(const JsonNode& node, std::uint64_t& number) { number = node.natural(); }
void read(const JsonNode& node, std::uint32_t& number) {
    number = static_cast<std::uint32_t>(node.natural(std::numeric_limits<std::uint32_t>::max()));
}

template <typename Enum>
void read_word(const JsonNode& node, Enum& value, std::initializer_list<Enum> choices) {
    std::string words;
    for (const Enum choice : choices) {
        if (name_of(choice) == node.text()) {
            value = choice;
            return;
        }
        words.append(words.empty() ? "" : ", ").append(name_of(choice));
    }
    node.fail("is \"" + printable(node.text()) + "\", which is not one of " + words);
}

void read(const JsonNode& node, Api& api) { read_word(node, api, {Api::wgl, Api::glx, Api::egl}); }
void read(const JsonNode& node, Severity& severity) {
    read_word(node, severity, {Severity::error, Severity::warning, Severity::note});
}
void read(const JsonNode& node, DriverAnswer& answer) {
    read_word(node, answer, {DriverAnswer::accepted, DriverAnswer::rejected, DriverAnswer::unknown});
}

void read(const JsonNode& node, Frame& frame);
void read(const JsonNode& node, ThreadName& thread);
void read(const JsonNode& node, Related& related);
void read(const JsonNode& node, ObjectName& object);
void read(const JsonNode& node, Process& process);
void read(const JsonNode& node, Unchecked& unchecked);

template <typename Value>
void read(const JsonNode& node, std::optional<Value>& value) {
    read(node, value.emplace());
}

template <typename Item>
void read(const JsonNode& node, std::vector<Item>& items) {
    for (const JsonNode& item : node.items()) read(item, items.emplace_back());
}

template <typename Value>
void read_optional(const JsonNode& object, const char* key, Value& value) {
    if (const auto member = object.find(key)) read(*member, value);
}

std::string from_hex(const JsonNode& node) {
    const std::string digits = node.text();
    if (digits.size() % 2 != 0 || digits.find_first_not_of("0123456789abcdefABCDEF") != digits.npos)
        node.fail("must be pairs of hex digits");
    std::string bytes;
    for (std::size_t at = 0; at < digits.size(); at += 2) {
        unsigned char byte = 0;
        std::from_chars(&digits[at], &digits[at] + 2, byte, 16);
        bytes += static_cast<char>(byte);
    }
    return bytes;
}

void read(const JsonNode& node, Frame& frame) {
    read_optional(node, "function", frame.function);
    read_optional(node, "file", frame.file);
    read_optional(node, "line", frame.line);
    read_optional(node, "module", frame.module);
    read_optional(node, "module_path", frame.module_path);
    read_optional(node, "build_id", frame.build_id);
    read_optional(node, "offset", frame.offset);
    read_optional(node, "language", frame.language);
    read_optional(node, "symbol", frame.symbol);
    read_optional(node, "source_line", frame.source_line);
    // A script that edits a path may not know of its bytes, and then the edit holds.
    for (const auto& [key, text] : frame_bytes)
        if (const auto member = node.find(key))
            if (std::string bytes = from_hex(*member); valid_utf8(bytes) == frame.*text) frame.*text = std::move(bytes);
}

void read(const JsonNode& node, ThreadName& thread) {
    read(node.at("id"), thread.id);
    read_optional(node, "name", thread.name);
}

void read(const JsonNode& node, Place& place) {
    read_optional(node, "call", place.call);
    read_optional(node, "call_no", place.call_no);
    read_optional(node, "thread", place.thread);
    read_optional(node, "moment", place.moment);
    read_optional(node, "stack", place.stack);
}

void read(const JsonNode& node, Related& related) {
    read(node.at("what"), related.what);
    read(node, related.place);
}

void read(const JsonNode& node, ObjectName& object) {
    read(node.at("kind"), object.kind);
    read(node.at("name"), object.name);
    read_optional(node, "label", object.label);
}

void read(const JsonNode& node, Violation& violation) {
    read(node.at("rule"), violation.rule);
    read(node.at("severity"), violation.severity);
    read(node.at("message"), violation.message);
    read(node, violation.place);
    read_optional(node, "api", violation.api);
    read_optional(node, "count", violation.count);
    read_optional(node, "driver", violation.driver);
    read_optional(node, "process", violation.process);
    read_optional(node, "also_in", violation.also_in);
    read_optional(node, "frame", violation.frame);
    read_optional(node, "related", violation.related);
    read_optional(node, "contexts", violation.contexts);
    read_optional(node, "objects", violation.objects);
    read_optional(node, "source", violation.source);
    read_optional(node, "fix", violation.fix);
    read_optional(node, "fingerprint", violation.fingerprint);
    read_optional(node, "site_fingerprint", violation.site_fingerprint);
    violation.callers_apart = node.find("site_fingerprint").has_value();
    read_optional(node, "cause", violation.cause);
    read_optional(node, "suppressed", violation.suppressed);
    read_optional(node, "in_baseline", violation.in_baseline);
}

// A kind of event that a later release added is left out of the picture, and is no reason to refuse the findings.
void read_event(const JsonNode& node, Process& process) {
    const auto* kind = std::ranges::find(event_kind_names, node.at("kind").text());
    if (kind == event_kind_names.end()) return;
    Event& event = process.timeline.emplace_back();
    event.kind = static_cast<EventKind>(kind - event_kind_names.begin());
    read(node.at("moment"), event.moment);
    read_optional(node, "api", event.api);
    read_optional(node, "thread", event.thread);
    read_optional(node, "context", event.context);
    read_optional(node, "group", event.group);
    read_optional(node, "surface", event.surface);
    read_optional(node, "fence", event.fence);
}

void read(const JsonNode& node, Process& process) {
    read_optional(node, "name", process.name);
    read_optional(node, "pid", process.pid);
    read_optional(node, "capture", process.capture);
    read_optional(node, "threads", process.threads);
    read_optional(node, "contexts", process.contexts);
    read_optional(node, "share_groups", process.share_groups);
    read_optional(node, "names_overlap", process.names_overlap);
    read_optional(node, "distinct_names", process.distinct_names);
    read_optional(node, "shake_seed", process.shake_seed);
    read_optional(node, "thread_names", process.thread_names);
    read_optional(node, "events_dropped", process.events_dropped);
    if (const auto timeline = node.find("timeline"))
        for (const JsonNode& event : timeline->items()) read_event(event, process);
    process.timeline.shrink_to_fit();
}

void read(const JsonNode& node, Unchecked& unchecked) {
    read(node.at("reason"), unchecked.reason);
    read_optional(node, "rules", unchecked.rules);
    read_optional(node, "process", unchecked.process);
}

void check_schema(const JsonNode& root) {
    const auto schema = root.find("schema");
    if (!schema) root.fail("has no \"schema\", so it is not a JSON report of sharecheck");
    const std::uint64_t number = schema->natural();
    if (number == 0) schema->fail("0 does not exist; the first is 1");
    if (number > report_schema)
        schema->fail(std::to_string(number) + " is newer than schema " + std::to_string(report_schema) +
                     ", which this sharecheck reads; use a newer sharecheck");
}

// The list of processes is optional: without it, the summary describes the only one.
void read_processes(const JsonNode& root, std::map<std::size_t, Process> read_early, Report& report) {
    if (const auto processes = root.find("processes")) {
        for (const JsonNode& item : processes->items())
            if (item.was_dropped())
                report.processes.push_back(std::move(read_early[report.processes.size()]));
            else
                read(item, report.processes.emplace_back());
        return;
    }
    if (const auto summary = root.find("summary")) {
        Process process;
        read_optional(*summary, "threads", process.threads);
        read_optional(*summary, "contexts", process.contexts);
        read_optional(*summary, "share_groups", process.share_groups);
        if (process.contexts || process.threads) report.processes.push_back(process);
    }
}

// Each character stands for the byte of its number.
void restore_bytes(std::string& text) {
    std::string bytes;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto lead = static_cast<unsigned char>(text[at]);
        bytes += lead < 0x80 ? text[at] : static_cast<char>(lead << 6 | (text[++at] & 0x3F));
    }
    text = std::move(bytes);
}

void restore_bytes(Place& place) {
    restore_bytes(place.thread.name);
    for (Frame& frame : place.stack)
        for (std::string* text : {&frame.function, &frame.file, &frame.module, &frame.module_path, &frame.language})
            restore_bytes(*text);
}

bool is_from_this_release(const JsonNode& root) {
    const auto tool = root.find("tool");
    const auto version = tool ? tool->find("version") : std::nullopt;
    return version && version->text() == tool_version();
}

}  // namespace

Report report_from_json(std::string_view text, const std::string& file_name) {
    // The timelines are nearly all of a merged report.
    std::map<std::size_t, Process> processes;
    const auto read_process = [&](std::size_t index, const JsonNode& item) { read(item, processes[index] = {}); };
    const JsonDocument document(text, file_name, {"processes", read_process});
    const JsonNode root = document.root();
    check_schema(root);

    Report report;
    read_processes(root, std::move(processes), report);
    for (const JsonNode& node : root.at("violations").items()) {
        Violation& violation = report.violations.emplace_back();
        read(node, violation);
        // Another release may have more rules.
        if (!find_rule(violation.rule) && is_from_this_release(root))
            node.at("rule").fail("is \"" + printable(violation.rule) + "\", which `sharecheck rules` does not list");
        if (report.processes.empty()) report.processes.emplace_back();
        const auto unlisted = [&](std::uint32_t process) { return process >= report.processes.size(); };
        if (unlisted(violation.process) || std::ranges::any_of(violation.also_in, unlisted))
            node.fail("names a process that \"processes\" does not list");
    }
    read_optional(root, "unchecked", report.unchecked);
    read_optional(root, "unused_suppressions", report.unused_suppressions);
    read_optional(root, "complete", report.complete);
    read_optional(root, "program_status", report.program_status);
    return report;
}

Violation violation_from_json(std::string_view text) {
    const JsonDocument document(text, "journal");
    Violation violation;
    read(document.root(), violation);
    restore_bytes(violation.message);
    restore_bytes(violation.fix);
    restore_bytes(violation.place);
    for (Related& related : violation.related) {
        restore_bytes(related.what);
        restore_bytes(related.place);
    }
    for (ObjectName& object : violation.objects) restore_bytes(object.label);
    return violation;
}

}  // namespace sharecheck
