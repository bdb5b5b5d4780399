#include <fmt/format.h>

#include "report/escape.hpp"
#include "report/json.hpp"
#include "report/json_writer.hpp"
#include "report/names.hpp"

namespace sharecheck {
namespace {

constexpr auto one_line = JsonWriter::Layout::one_line;

template <typename Item>
void write_list(JsonWriter& json, std::string_view name, const std::vector<Item>& items,
                void (*write_fields)(JsonWriter&, const Item&),
                JsonWriter::Layout layout = JsonWriter::Layout::indented) {
    const auto list = json.key(name).array();
    for (const Item& item : items) {
        const auto object = json.object(layout);
        write_fields(json, item);
    }
}

std::string in_hex(std::string_view bytes) {
    std::string digits;
    for (const char byte : bytes) digits += fmt::format("{:02x}", static_cast<unsigned char>(byte));
    return digits;
}

void write_frame(JsonWriter& json, const Frame& frame) {
    json.field("function", frame.function);
    json.field("file", frame.file);
    json.field("line", frame.line);
    json.field("module", frame.module);
    json.field_if_known("module_path", frame.module_path);
    json.field_if_known("build_id", frame.build_id);
    json.field_if_known("offset", frame.offset);
    json.field_if_known("language", frame.language);
    json.field_if_known("symbol", frame.symbol);
    json.field_if_known("source_line", frame.source_line);
    if (json.keeps_bytes) return;
    for (const auto& [key, text] : frame_bytes)
        if (valid_utf8(frame.*text) != frame.*text) json.field(key, in_hex(frame.*text));
}

void write_thread(JsonWriter& json, const ThreadName& thread) {
    json.field("id", thread.id);
    json.field("name", thread.name);
}

void write_place(JsonWriter& json, const Place& place) {
    json.field("call", place.call);
    json.field_if_known("call_no", place.call_no);
    {
        const auto thread = json.key("thread").object(one_line);
        write_thread(json, place.thread);
    }
    json.field("moment", place.moment);
    write_list(json, "stack", place.stack, write_frame, one_line);
}

void write_related(JsonWriter& json, const Related& related) {
    json.field("what", related.what);
    write_place(json, related.place);
}

void write_object(JsonWriter& json, const ObjectName& object) {
    json.field("kind", object.kind);
    json.field("name", object.name);
    json.field("label", object.label);
}

void write_violation(JsonWriter& json, const Violation& violation) {
    json.field("rule", violation.rule);
    json.field("severity", name_of(violation.severity));
    json.field("api", violation.api);
    json.field("count", violation.count);
    json.field("message", violation.message);
    json.field("driver", name_of(violation.driver));
    json.field("process", violation.process);
    if (!violation.also_in.empty()) json.field("also_in", violation.also_in);
    json.field_if_known("frame", violation.frame);
    write_place(json, violation.place);
    write_list(json, "related", violation.related, write_related);
    json.field("contexts", violation.contexts);
    write_list(json, "objects", violation.objects, write_object, one_line);
    json.field("source", violation.source);
    json.field("fix", violation.fix);
    json.field("fingerprint", violation.fingerprint);
    if (violation.callers_apart) json.field("site_fingerprint", violation.site_fingerprint);
    json.field_if_known("cause", violation.cause);
    json.field_if_known("same_cause_as", violation.same_cause_as);
    json.field_if_known("suppressed", violation.suppressed);
    if (violation.in_baseline) json.field("in_baseline", true);
}

void write_event(JsonWriter& json, const Event& event) {
    json.field("moment", event.moment);
    json.field("kind", name_of(event.kind));
    json.field("api", name_of(event.api));
    json.field("thread", event.thread);
    json.field("context", event.context);
    json.field("group", event.group);
    if (event.surface) json.field("surface", event.surface);
    if (event.fence) json.field("fence", event.fence);
}

void write_process(JsonWriter& json, const Process& process) {
    json.field("name", process.name);
    json.field_if_known("pid", process.pid);
    json.field_if_known("capture", process.capture);
    json.field("threads", process.threads);
    json.field("contexts", process.contexts);
    json.field("share_groups", process.share_groups);
    if (process.names_overlap) json.field("names_overlap", true);
    if (process.distinct_names) json.field("distinct_names", true);
    json.field_if_known("shake_seed", process.shake_seed);
    write_list(json, "thread_names", process.thread_names, write_thread, one_line);
    json.field("events_dropped", process.events_dropped);
    write_list(json, "timeline", process.timeline, write_event, one_line);
}

void write_unchecked(JsonWriter& json, const Unchecked& unchecked) {
    json.field("reason", unchecked.reason);
    json.field("rules", unchecked.rules);
    json.field_if_known("process", unchecked.process);
}

void write_summary(JsonWriter& json, const Summary& summary) {
    const auto object = json.key("summary").object();
    json.field("errors", summary.errors);
    json.field("warnings", summary.warnings);
    json.field("notes", summary.notes);
    json.field("suppressed", summary.suppressed);
    json.field("in_baseline", summary.in_baseline);
    json.field("processes", summary.processes);
    json.field("threads", summary.threads);
    json.field("contexts", summary.contexts);
    json.field("share_groups", summary.share_groups);
    if (summary.names_overlap) json.field("names_overlap", true);
    if (summary.distinct_names) json.field("distinct_names", true);
    if (!summary.shake_seeds.empty()) json.field("shake_seeds", summary.shake_seeds);
}

void write_report(const Report& report, const TakePiece& take) {
    JsonWriter json;
    json.take = take;
    {
        const auto root = json.object();
        json.field("schema", report_schema);
        {
            const auto tool = json.key("tool").object(one_line);
            json.field("name", "sharecheck");
            json.field("version", tool_version());
        }
        write_summary(json, summarise(report));
        json.field("complete", report.complete);
        json.field_if_known("program_status", report.program_status);
        write_list(json, "violations", report.violations, write_violation);
        write_list(json, "unchecked", report.unchecked, write_unchecked);
        json.field("unused_suppressions", report.unused_suppressions);
        write_list(json, "processes", report.processes, write_process);
    }
    take(json.text() + '\n');
}

}  // namespace

Content json_content(const Report& report) {
    return [&report](const TakePiece& take) { write_report(report, take); };
}

std::string to_json(const Report& report) {
    std::string text;
    write_report(report, [&](std::string_view piece) { text += piece; });
    return text;
}

std::string to_json(const Violation& violation) {
    JsonWriter json;
    json.keeps_bytes = true;
    {
        const auto root = json.object(one_line);
        write_violation(json, violation);
    }
    return json.text();
}

}  // namespace sharecheck
