#include "tools/command/writers/page_timelines.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace sharecheck {
namespace {

// For each process, the moments of the calls that its findings name.
std::vector<std::set<Moment>> cited_moments(const Report& report) {
    std::vector<std::set<Moment>> moments(report.processes.size());
    for (const Violation& violation : report.violations) {
        if (violation.process >= moments.size()) continue;
        moments[violation.process].insert(violation.place.moment);
        for (const Related& related : violation.related) moments[violation.process].insert(related.place.moment);
    }
    return moments;
}

// How many events each process may keep. Shares are equal, and a short timeline leaves the rest of its share to others.
std::vector<std::size_t> allowances(const Report& report, const std::vector<std::set<Moment>>& cited,
                                    std::size_t left) {
    std::vector<std::size_t> allowed(cited.size());
    const auto length_of = [&](std::size_t process) { return report.processes[process].timeline.size(); };
    for (const bool has_findings : {true, false}) {
        std::vector<std::size_t> waiting;
        for (std::size_t process = 0; process < cited.size(); ++process)
            if (cited[process].empty() != has_findings) waiting.push_back(process);
        std::ranges::sort(waiting, std::greater(), length_of);
        for (; !waiting.empty(); waiting.pop_back()) {
            allowed[waiting.back()] = std::min(length_of(waiting.back()), left / waiting.size());
            left -= allowed[waiting.back()];
        }
    }
    return allowed;
}

// With nothing cited, it is the distance from the start.
Moment distance_from(const std::set<Moment>& cited, Moment moment) {
    if (cited.empty()) return moment;
    const auto next = cited.lower_bound(moment);
    const Moment ahead = next == cited.end() ? UINT64_MAX : *next - moment;
    return next == cited.begin() ? ahead : std::min(ahead, moment - *std::prev(next));
}

bool changes_share_groups(const Event& event) {
    return event.kind == EventKind::create || event.kind == EventKind::share || event.kind == EventKind::destroy;
}

std::vector<Event> chosen_events(const std::vector<Event>& events, const std::set<Moment>& cited, std::size_t allowed) {
    std::vector<std::size_t> order(events.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t index) { return distance_from(cited, events[index].moment); });
    // The picture of the share groups is drawn from these. They get up to half of the places.
    std::stable_partition(order.begin() + static_cast<std::ptrdiff_t>(allowed - allowed / 2), order.end(),
                          [&](std::size_t index) { return changes_share_groups(events[index]); });
    order.resize(allowed);
    std::ranges::sort(order);
    std::vector<Event> chosen;
    chosen.reserve(allowed);
    for (const std::size_t index : order) chosen.push_back(events[index]);
    return chosen;
}

}  // namespace

std::vector<Process> processes_for_page(const Report& report, std::size_t most_events) {
    const std::vector<std::set<Moment>> cited = cited_moments(report);
    const std::vector<std::size_t> allowed = allowances(report, cited, most_events);
    std::vector<Process> processes;
    for (std::size_t index = 0; index < allowed.size(); ++index) {
        Process& process = processes.emplace_back(report.processes[index]);
        process.events_dropped += process.timeline.size() - allowed[index];
        process.timeline = chosen_events(process.timeline, cited[index], allowed[index]);
    }
    return processes;
}

}  // namespace sharecheck
