#include "report/text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/escape.hpp"
#include "report/grouping.hpp"
#include "report/site.hpp"
#include "report/stack_rows.hpp"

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

std::string without_log_commands(std::string_view text) { return without_log_marks(without_leading_colons(text)); }

void widen(std::size_t& column, std::string_view text) {
    if (text.size() <= widest_column) column = std::max(column, text.size());
}

struct Columns {
    std::size_t function = 0, location = 0;

    template <typename Row>
    void fit(const std::vector<Row>& rows) {
        for (const Row& row : rows) {
            widen(function, row.function);
            widen(location, row.location);
        }
    }
};

std::string place_text(const Place& place, const std::vector<StackRow>& rows, const Columns& columns,
                       const TextStyle& style) {
    const std::string thread = place.thread.id || place.call_no ? label_of(place.thread) : "";
    std::string text;
    if (place.call_no)
        text = fmt::format("    at call {}   {}\n", *place.call_no, paint(style, dim, thread));
    else if (rows.empty() && !thread.empty())
        text = fmt::format("    on {}\n", thread);
    bool first = true;
    for (const StackRow& row : rows) {
        if (!row.folded.empty()) {
            text += "       " + paint(style, dim, '(' + row.folded + ')') + '\n';
            continue;
        }
        text += fmt::format("    {} {:<{}}   ", first ? "at" : "by", row.function, columns.function);
        if (first && !place.call_no && !thread.empty())
            text += fmt::format("{:<{}}   {}\n", row.location, columns.location, paint(style, dim, thread));
        else
            text += row.location + '\n';
        if (!row.source.empty()) text += "         " + paint(style, bold, row.source) + '\n';
        first = false;
    }
    return text;
}

std::vector<std::string> lines_of(const CallList& list, const TextStyle& style) {
    Columns columns;
    columns.fit(list.calls);
    std::size_t calls = 0;
    for (const BriefCall& each : list.calls) widen(calls, each.call);
    std::vector<std::string> lines;
    for (const BriefCall& each : list.calls) {
        std::string line = fmt::format("{:<{}}   ", each.call, calls);
        if (columns.function || !each.function.empty())
            line += fmt::format("{:<{}}   ", each.function, columns.function);
        line += fmt::format("{:<{}}   ", each.location, columns.location);
        if (!each.remarks.empty()) line += paint(style, dim, each.remarks);
        lines.push_back(line.erase(line.find_last_not_of(' ') + 1));
    }
    if (!list.rest.empty()) lines.push_back(list.rest);
    return lines;
}

std::string others_text(const std::vector<const Violation*>& others, const TextStyle& style) {
    if (others.empty()) return "";
    return fmt::format("  {} {}\n    {}\n", paint(style, bold, "same cause:"), counted(others.size(), "more call"),
                       fmt::join(lines_of(list_of(others), style), "\n    "));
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

std::string totals_text(const Report& report, const TextStyle& style, const EntryCounts& entries) {
    const Summary summary = summarise(report);
    std::uint64_t new_entries = 0;
    const auto total = [&](std::uint64_t violations, Severity severity) {
        const std::uint64_t fresh = std::ranges::count_if(
            report.violations, [&](const Violation& each) { return each.severity == severity && is_new(each); });
        const std::uint64_t shown = std::min(fresh, entries[static_cast<std::size_t>(severity)]);
        new_entries += shown;
        const std::string text = counted(violations - fresh + shown, name_of(severity));
        return (violations ? paint(style, colour_of(severity), text) : text) +
               (shown < fresh ? " (" + counted(violations, "call") + ')' : "");
    };
    std::string text = fmt::format("{}, {}, {}", total(summary.errors, Severity::error),
                                   total(summary.warnings, Severity::warning), total(summary.notes, Severity::note));
    if (summary.in_baseline) text += fmt::format(" ({} in the baseline, {} new)", summary.in_baseline, new_entries);
    if (summary.suppressed) text += fmt::format(", {} suppressed", summary.suppressed);
    text +=
        fmt::format("; saw {}, {}, {}, {}", counted(summary.processes, "process"), counted(summary.threads, "thread"),
                    counted(summary.contexts, "context"), counted(summary.share_groups, "share group"));
    if (summary.distinct_names) text += "; distinct names";
    if (const auto& seeds = summary.shake_seeds; !seeds.empty())
        text += fmt::format("; shaken with seed{} {}", seeds.size() > 1 ? "s" : "", fmt::join(seeds, ", "));
    return text;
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

std::string short_name(const Violation& violation) {
    const std::string location = brief_call(violation).location;
    return fmt::format("the {} {}{}", printable(violation.rule), name_of(violation.severity),
                       location.empty() ? "" : " at " + location);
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

BriefCall brief_call(const Violation& violation) {
    BriefCall brief{violation.place.call.empty() ? "no call" : printable(violation.place.call)};
    if (const Frame* blamed = blamed_frame(violation)) {
        brief.function = printable(blamed->function);
        brief.location = row_of(*blamed).location;
    } else if (violation.place.call_no) {
        brief.location = fmt::format("call {}", *violation.place.call_no);
    }
    std::vector<std::string> remarks;
    // Two callers of one helper would otherwise give the same line twice.
    if (const auto site = site_frames(blamed_stack(violation)); site.size() > 1)
        remarks.push_back("from " + row_of(*site[1]).location);
    if (violation.count > 1) remarks.push_back(counted(violation.count, "time"));
    brief.remarks = fmt::format("{}", fmt::join(remarks, ", "));
    return brief;
}

std::string unlisted_calls(std::size_t calls) {
    return calls > most_listed_calls ? fmt::format("and {} more", calls - most_listed_calls) : "";
}

CallList list_of(const std::vector<const Violation*>& violations) {
    CallList list{.rest = unlisted_calls(violations.size())};
    for (std::size_t index = 0; index < std::min(violations.size(), most_listed_calls); ++index)
        list.calls.push_back(brief_call(*violations[index]));
    return list;
}

std::string to_text(const Violation& violation, const TextStyle& style, const std::vector<const Violation*>& others) {
    std::vector<std::vector<StackRow>> rows{rows_of(violation.place.stack, frames_of_call)};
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
    return without_log_commands(text + others_text(others, style) + details_text(violation, style) + '\n');
}

std::string later_calls_text(std::string_view name, const CallList& list, const TextStyle& style) {
    const std::vector<std::string> lines = lines_of(list, style);
    if (lines.empty()) return "";
    const std::string opening = fmt::format("{} same cause as {}:", paint(style, bold, "sharecheck:"), name);
    if (lines.size() == 1) return without_log_commands(fmt::format("{} {}\n", opening, lines.front()));
    return without_log_commands(fmt::format("{}\n    {}\n\n", opening, fmt::join(lines, "\n    ")));
}

std::string summary_text(const Report& report, const TextStyle& style) {
    EntryCounts entries{};
    for (const Entry& entry : entries_of(report)) ++entries[static_cast<std::size_t>(entry.lead->severity)];
    return summary_text(report, style, entries);
}

std::string summary_text(const Report& report, const TextStyle& style, const EntryCounts& entries) {
    std::string text;
    const auto say = [&](const std::string& line) { text += paint(style, bold, "sharecheck:") + ' ' + line + '\n'; };
    for (const Unchecked& unchecked : report.unchecked) {
        const std::string rules = fmt::format(" ({})", fmt::join(unchecked.rules, ", "));
        say("not checked: " + printable(unchecked.reason + (unchecked.rules.empty() ? "" : rules)));
    }
    for (const std::string& suppression : report.unused_suppressions)
        say("unused suppression: " + printable(suppression));
    const Summary summary = summarise(report);
    if (summary.names_overlap)
        say("share groups had equal names, which can hide a call in the wrong context; run with --distinct-names to "
            "find those");
    if (!report.complete)
        say(paint(style, colour_of(Severity::error), "the check is incomplete, so findings may be missing"));
    else if (summary.contexts == 0)
        say("no OpenGL context was seen");
    say(totals_text(report, style, entries));
    return without_log_commands(text);
}

}  // namespace sharecheck
