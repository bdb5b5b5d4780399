// The context events of each process as text, with the findings in their places.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "report/escape.hpp"
#include "report/names.hpp"
#include "report/text.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {
namespace {

std::string event_text(const Event& event) {
    std::string text = fmt::format("{:<7}", name_of(event.kind));
    if (event.context) text += fmt::format(" context #{}", event.context);
    if (event.kind == EventKind::create || event.kind == EventKind::share)
        text += fmt::format(" ({}), share group {}", name_of(event.api), event.group);
    if (event.surface) text += fmt::format(", surface {}", event.surface);
    if (event.fence) text += fmt::format(", fence {}", event.fence);
    return text;
}

std::string finding_text(const Violation& violation) {
    std::string text =
        fmt::format("{}[{}]: {}", name_of(violation.severity), printable(violation.rule), headline(violation));
    for (const Related& related : violation.related)
        text += fmt::format("; after event {}: {}", related.place.moment, headline(related));
    return text;
}

std::string process_text(const Process& process, std::vector<const Violation*> findings) {
    std::map<std::uint32_t, std::string> labels;
    std::size_t width = label_of(ThreadName{10}).size();
    for (const ThreadName& thread : process.thread_names)
        width = std::max(width, (labels[thread.id] = label_of(thread)).size());

    std::string text =
        fmt::format("timeline of {}: {}\n", label_of(process), counted(process.timeline.size(), "event"));
    const auto add_line = [&](const std::string& number, std::uint32_t thread, const std::string& what) {
        const std::string& label = labels.try_emplace(thread, label_of(ThreadName{thread})).first->second;
        text += fmt::format("{:>8}  {:<{}}  {}\n", number, label, width, what);
    };
    std::ranges::stable_sort(findings, {}, [](const Violation* violation) { return violation->place.moment; });
    auto finding = findings.begin();
    const auto add_findings_up_to = [&](Moment moment) {
        for (; finding != findings.end() && (*finding)->place.moment <= moment; ++finding)
            add_line("!", (*finding)->place.thread.id, finding_text(**finding));
    };

    Moment previous = 0;
    for (const Event& event : process.timeline) {
        add_findings_up_to(previous);
        if (process.events_dropped && event.moment > previous + 1) {
            text += fmt::format("{:>8}  history is cut: {} not kept\n", "...",
                                counted(event.moment - previous - 1, "event"));
            add_findings_up_to(event.moment - 1);
        }
        add_line(std::to_string(event.moment), event.thread, event_text(event));
        previous = event.moment;
    }
    add_findings_up_to(UINT64_MAX);
    return text + '\n';
}

}  // namespace

void write_timeline(const Report& report, const TakePiece& take) {
    std::map<std::size_t, std::vector<const Violation*>> findings;
    for (const Violation& violation : report.violations)
        if (!violation.suppressed) findings[violation.process].push_back(&violation);
    for (std::size_t index = 0; index < report.processes.size(); ++index)
        take(process_text(report.processes[index], findings[index]));
}

}  // namespace sharecheck
