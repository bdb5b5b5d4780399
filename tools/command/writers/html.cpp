// One HTML file that needs nothing else. The scripts in html/ draw it from the JSON report, which it embeds.

#include "report/grouping.hpp"
#include "report/json.hpp"
#include "report/json_writer.hpp"
#include "report/site.hpp"
#include "report/text.hpp"
#include "tools/command/writers/markup.hpp"
#include "tools/command/writers/page_timelines.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

constexpr std::string_view page =
#include "tools/command/html_page.inc"
    ;

// In JSON a '<' can only be inside a string, where it could otherwise end the script element.
std::string script_data(std::string_view json) {
    std::string result;
    for (const char letter : json) {
        if (letter == '<')
            result += "\\u003c";
        else
            result += letter;
    }
    return result;
}

void shorten_paths(Stack& stack, const SourceRoot& root) {
    for (Frame& frame : stack) frame.file = root.shown_path(frame);
}

void write_roles(JsonWriter& json, const Stack& stack) {
    const auto object = json.object();
    if (const Frame* blamed = blamed_frame(stack)) json.field("blamed", blamed - stack.data());
    if (const auto site = site_frames(stack); site.size() > 1) json.field("caller", site[1] - stack.data());
    const auto glue = json.key("glue").array();
    for (const Frame& frame : stack)
        if (is_glue(frame)) json.value(&frame - stack.data());
}

// For each violation, the roles of the frames in its own stack and then in each related one.
std::string roles_json(const Report& report) {
    JsonWriter json;
    {
        const auto violations = json.array(JsonWriter::Layout::one_line);
        for (const Violation& violation : report.violations) {
            const auto stacks = json.array();
            write_roles(json, violation.place.stack);
            for (const Related& related : violation.related) write_roles(json, related.place.stack);
        }
    }
    return json.text();
}

// For each process, how many of the report's events the page does not have.
std::string left_out_json(const Report& report, const Report& shown) {
    std::vector<std::size_t> counts(report.processes.size());
    for (std::size_t index = 0; index < counts.size(); ++index)
        counts[index] = report.processes[index].timeline.size() - shown.processes[index].timeline.size();
    JsonWriter json;
    json.value(counts);
    return json.text();
}

}  // namespace

std::string to_html(const Report& report, const SourceRoot& root) {
    Report shown{processes_for_page(report), report.violations, report.unchecked,
                 report.unused_suppressions, report.complete,   report.program_status};
    // Some CI servers forbid scripts in the pages that they serve, and then this text is what remains.
    std::string plain = summary_text(report, {}) + '\n';
    for (const Entry& entry : entries_of(report)) plain += to_text(*entry.lead, {}, entry.others);
    for (Violation& violation : shown.violations) {
        shorten_paths(violation.place.stack, root);
        for (Related& related : violation.related) shorten_paths(related.place.stack, root);
    }
    // The roles go by the paths as they were before shortening.
    const std::string data = to_json(shown).insert(
        1, "\"frame_roles\": " + roles_json(report) + ", \"events_left_out\": " + left_out_json(report, shown) + ',');
    constexpr std::string_view plain_mark = "@PLAIN@", data_mark = "@REPORT@";
    const std::size_t plain_at = page.find(plain_mark), data_at = page.find(data_mark);
    // The later mark goes first, so that the earlier one stays where it was found.
    return std::string(page)
        .replace(data_at, data_mark.size(), script_data(data))
        .replace(plain_at, plain_mark.size(), escape_markup(plain));
}

}  // namespace sharecheck
