#include "report/text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/escape.hpp"
#include "report/site.hpp"

namespace sharecheck {
namespace {

constexpr std::size_t frames_of_call = 5, frames_of_related = 3;
// A longer function name, usually a template's, does not push the other rows' files to the right.
constexpr std::size_t widest_column = 48;

constexpr std::string_view bold = "1", dim = "2", green = "1;32";

std::string_view colour_of(Severity severity) {
    return severity == Severity::error ? "1;31" : severity == Severity::warning ? "1;33" : "1;36";
}

std::string paint(const TextStyle& style, std::string_view colour, std::string_view text) {
    return style.colour ? fmt::format("\x1b[{}m{}\x1b[0m", colour, text) : std::string(text);
}

struct Row {
    std::string function, location;
};

Row row_of(const Frame& frame) {
    Row row{frame.function.empty() ? "??" : printable(frame.function), printable(frame.module)};
    if (!frame.file.empty())
        row.location = printable(file_name_of(frame.file)) + (frame.line ? fmt::format(":{}", frame.line) : "");
    else if (frame.offset)
        row.location += fmt::format("+{:#x}", *frame.offset);
    return row;
}

// Goes on past `most` to the program's own frame, which a toolkit's frames may have pushed down.
std::vector<Row> rows_of(const Stack& stack, std::size_t most) {
    if (const Frame* blamed = blamed_frame(stack)) most = std::max<std::size_t>(most, blamed - stack.data() + 1);
    std::vector<Row> rows;
    for (std::size_t index = 0; index < std::min(most, stack.size()); ++index) rows.push_back(row_of(stack[index]));
    return rows;
}

struct Columns {
    std::size_t function = 0, location = 0;

    void fit(const std::vector<Row>& rows) {
        for (const Row& row : rows) {
            if (row.function.size() <= widest_column) function = std::max(function, row.function.size());
            if (row.location.size() <= widest_column) location = std::max(location, row.location.size());
        }
    }
};

std::string place_text(const Place& place, const std::vector<Row>& rows, const Columns& columns,
                       const TextStyle& style) {
    const std::string thread = place.thread.id || place.call_no ? label_of(place.thread) : "";
    std::string text;
    if (place.call_no)
        text = fmt::format("    at call {}   {}\n", *place.call_no, paint(style, dim, thread));
    else if (rows.empty() && !thread.empty())
        text = fmt::format("    on {}\n", thread);
    for (const Row& row : rows) {
        const bool first = &row == &rows.front();
        text += fmt::format("    {} {:<{}}   ", first ? "at" : "by", row.function, columns.function);
        if (first && !place.call_no && !thread.empty())
            text += fmt::format("{:<{}}   {}\n", row.location, columns.location, paint(style, dim, thread));
        else
            text += row.location + '\n';
    }
    return text;
}

std::string detail(const TextStyle& style, std::string_view label, std::string_view text) {
    if (text.empty()) return "";
    return fmt::format("  {} {}\n", paint(style, label == "fix:" ? green : bold, label), printable(text));
}

std::string details_text(const Violation& violation, const TextStyle& style) {
    std::string text = detail(style, "in:", style.process);
    if (violation.frame) text += detail(style, "frame:", std::to_string(*violation.frame));
    for (const ObjectName& object : violation.objects)
        if (!object.label.empty() && violation.message.find(object.label) == std::string::npos)
            text += detail(style, "object:", fmt::format("{} {} \"{}\"", object.kind, object.name, object.label));
    if (violation.count > 1) {
        const std::size_t processes = violation.also_in.size() + 1;
        const std::string spread = processes > 1 ? " in " + counted(processes, "process") : "";
        text += detail(style, "seen:", counted(violation.count, "time") + spread);
    }
    if (violation.driver == DriverAnswer::rejected) text += detail(style, "driver:", "rejected the call");
    if (violation.driver == DriverAnswer::accepted) text += detail(style, "driver:", "accepted the call");
    text += detail(style, "fix:", violation.fix);
    const std::string explain = fmt::format("(sharecheck explain {})", violation.rule);
    return text + detail(style, "source:", violation.source.empty() ? explain : violation.source + ' ' + explain);
}

std::string totals_text(const Summary& summary, const TextStyle& style) {
    const auto total = [&](std::uint64_t number, Severity severity) {
        const std::string text = counted(number, name_of(severity));
        return number ? paint(style, colour_of(severity), text) : text;
    };
    std::string text = fmt::format("{}, {}, {}", total(summary.errors, Severity::error),
                                   total(summary.warnings, Severity::warning), total(summary.notes, Severity::note));
    if (summary.in_baseline)
        text += fmt::format(" ({} in the baseline, {} new)", summary.in_baseline,
                            summary.errors + summary.warnings + summary.notes - summary.in_baseline);
    if (summary.suppressed) text += fmt::format(", {} suppressed", summary.suppressed);
    return text + fmt::format("; saw {}, {}, {}, {}", counted(summary.processes, "process"),
                              counted(summary.threads, "thread"), counted(summary.contexts, "context"),
                              counted(summary.share_groups, "share group"));
}

}  // namespace

std::string counted(std::uint64_t number, std::string_view noun) {
    return fmt::format("{} {}{}", number, noun, number == 1 ? "" : noun.ends_with('s') ? "es" : "s");
}

std::string headline(const Violation& violation) {
    const std::string& call = violation.place.call;
    const bool names_call = violation.message.find(call) != std::string::npos;
    return printable(names_call ? violation.message : call + ": " + violation.message);
}

std::string headline(const Related& related) {
    const std::string& call = related.place.call;
    const bool names_call = related.what.find(call) != std::string::npos;
    return printable(names_call ? related.what : related.what + " (" + call + ')');
}

std::string label_of(const ThreadName& thread) {
    return fmt::format("thread {}", thread.id) + (thread.name.empty() ? "" : " (" + printable(thread.name) + ')');
}

std::string label_of(const Process& process) {
    if (!process.capture.empty()) return printable(process.capture);
    const std::string name = process.name.empty() ? "unnamed process" : printable(process.name);
    return process.pid ? fmt::format("{} (pid {})", name, *process.pid) : name;
}

std::optional<std::string> program_failure(const Report& report) {
    const int status = report.program_status.value_or(0);
    if (status == 0) return std::nullopt;
    if (!program_crashed(report)) return fmt::format("the program ended with status {}", status);
    if (status < 0) return fmt::format("the program crashed with exception 0x{:08X}", static_cast<unsigned>(status));
    return fmt::format("the program ended with status {} (signal {})", status, status - 128);
}

std::string to_text(const Violation& violation, const TextStyle& style) {
    std::vector<std::vector<Row>> rows{rows_of(violation.place.stack, frames_of_call)};
    for (const Related& related : violation.related) rows.push_back(rows_of(related.place.stack, frames_of_related));
    Columns columns;
    for (const auto& stack : rows) columns.fit(stack);

    const std::string tag = fmt::format("{}[{}]", name_of(violation.severity), printable(violation.rule));
    std::string text = paint(style, colour_of(violation.severity), tag) + ": ";
    text += paint(style, bold, headline(violation)) + '\n' + place_text(violation.place, rows.front(), columns, style);
    for (std::size_t index = 0; index < violation.related.size(); ++index) {
        const Related& related = violation.related[index];
        text += "  " + headline(related) + '\n' + place_text(related.place, rows[index + 1], columns, style);
    }
    return text + details_text(violation, style) + '\n';
}

std::string summary_text(const Report& report, const TextStyle& style) {
    std::string text;
    const auto say = [&](const std::string& line) { text += paint(style, bold, "sharecheck:") + ' ' + line + '\n'; };
    for (const Unchecked& unchecked : report.unchecked) {
        const std::string rules = fmt::format(" ({})", fmt::join(unchecked.rules, ", "));
        say("not checked: " + printable(unchecked.reason + (unchecked.rules.empty() ? "" : rules)));
    }
    for (const std::string& suppression : report.unused_suppressions)
        say("unused suppression: " + printable(suppression));
    const Summary summary = summarise(report);
    if (!report.complete)
        say(paint(style, colour_of(Severity::error), "the check is incomplete, so findings may be missing"));
    else if (summary.contexts == 0)
        say("no OpenGL context was seen");
    say(totals_text(summary, style));
    return text;
}

}  // namespace sharecheck
