#include "tools/command/config/baseline.hpp"

#include "report/fingerprint.hpp"
#include "tools/command/config/first_release.hpp"

namespace sharecheck {
namespace {

KnownSites sites_of(const Report& report, bool callers_apart) {
    std::vector<Violation> part;
    for (const Violation& violation : report.violations)
        if (violation.callers_apart == callers_apart) part.push_back(violation);
    return {part, report.processes};
}

}  // namespace

Baseline::Baseline(const Report& report)
    : with_callers_(sites_of(report, true)), of_first_release_(sites_of(report, false)) {}

bool Baseline::may_hold(const Violation& violation) const {
    return with_callers_.may_hold(violation) ||
           (!of_first_release_.empty() && of_first_release_.may_hold(native_view(violation)));
}

void Baseline::mark(Report& report) const {
    const std::vector<bool> paired = with_callers_.pair_with(report.violations, report.processes);
    for (std::size_t index = 0; index < paired.size(); ++index) report.violations[index].in_baseline = paired[index];
    if (of_first_release_.empty()) return;

    // The rest as that release would have reported them, and for each the index of the finding that stands for it.
    std::vector<Violation> earlier;
    std::vector<std::pair<Violation*, std::size_t>> stand_ins;
    std::map<std::string, std::size_t> index_of;
    for (Violation& violation : report.violations) {
        if (violation.in_baseline || violation.suppressed) continue;
        Violation native = native_view(violation);
        const std::string key = violation.callers_apart ? first_release_key(native) : "";
        const std::size_t next = earlier.size();
        const std::size_t index = key.empty() ? next : index_of.try_emplace(key, next).first->second;
        if (index == next) earlier.push_back(std::move(native));
        stand_ins.emplace_back(&violation, index);
    }
    const std::vector<bool> covered = of_first_release_.pair_with(earlier, report.processes);
    for (const auto& [violation, index] : stand_ins) violation->in_baseline = covered[index];
}

}  // namespace sharecheck
