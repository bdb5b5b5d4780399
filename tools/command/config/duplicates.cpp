#include "tools/command/config/duplicates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "report/site.hpp"

namespace sharecheck {
namespace {

std::string blamed_position(const std::vector<Process>& processes, const Violation& violation) {
    std::string key = violation.rule + '\n' + violation.place.call + '\n';
    if (const Frame* frame = blamed_frame(violation)) return key + position_of(*frame);
    if (violation.place.call_no && violation.process < processes.size())
        key += fmt::format("{}#{}", file_name_of(processes[violation.process].capture), *violation.place.call_no);
    return key;
}

std::vector<std::uint32_t> processes_of(const Violation& violation) {
    std::vector<std::uint32_t> processes = violation.also_in;
    processes.push_back(violation.process);
    return processes;
}

// Empty for a finding whose site only its process knew: one with no stack, or one of release 0.1.0.
std::string known_site(const Violation& violation) { return violation.callers_apart ? site_position(violation) : ""; }

// Such a process reports a site once, so its second violation with the same key is another site: the same line reached
// through another caller, say, or a second call on that line.
class Ordinals {
public:
    std::string add_to(const std::string& key, const Violation& violation) {
        std::size_t ordinal = 0;
        for (const std::uint32_t process : processes_of(violation))
            ordinal = std::max(ordinal, seen_[{process, key}]++);
        return fmt::format("{}\n{}", key, ordinal);
    }

private:
    std::map<std::pair<std::uint32_t, std::string>, std::size_t> seen_;
};

void fold(Violation& first, const Violation& repeat) {
    first.count += repeat.count;
    for (const std::uint32_t process : processes_of(repeat))
        // A process's findings lie together, so only the latest can come again.
        if (process != first.process && (first.also_in.empty() || process != first.also_in.back()))
            first.also_in.push_back(process);
    // What fails the gate in any process must fail it after the merge.
    if (!repeat.suppressed) {
        first.in_baseline = repeat.in_baseline && (first.in_baseline || first.suppressed);
        first.suppressed.reset();
    }
    if (first.driver != repeat.driver) first.driver = DriverAnswer::unknown;
}

}  // namespace

std::vector<std::string> site_keys(const std::vector<Violation>& violations, const std::vector<Process>& processes) {
    Ordinals ordinals;
    std::vector<std::string> keys;
    keys.reserve(violations.size());
    for (const Violation& violation : violations) {
        const std::string site = known_site(violation);
        keys.push_back(site.empty() ? ordinals.add_to(blamed_position(processes, violation), violation) : site);
    }
    return keys;
}

void merge_duplicates(Report& report) {
    Ordinals ordinals;
    std::map<std::string, std::size_t> index_of;
    for (Violation& violation : std::exchange(report.violations, {})) {
        std::string key = known_site(violation);
        if (key.empty()) {
            key = fmt::format("{}\n{}", blamed_position(report.processes, violation), name_of(violation.severity));
            for (const Frame& frame : violation.place.stack) key += '\n' + position_of(frame);
            key = ordinals.add_to(key, violation);
        } else {
            // A suppression may look at frames beyond the site, and the stack that is kept must be one that it misses.
            key += fmt::format("\n{}\n{}", name_of(violation.severity), violation.suppressed.has_value());
        }
        const auto [known, added] = index_of.try_emplace(key, report.violations.size());
        if (added)
            report.violations.push_back(std::move(violation));
        else
            fold(report.violations[known->second], violation);
    }
}

}  // namespace sharecheck
