#include "rules/findings/refusals.hpp"

#include <utility>

namespace sharecheck {

void RefusedCreations::forgive(Sink& sink) {
    for (auto [ticket, occurrences] : std::exchange(undecided_, {}))
        for (; occurrences > 0; --occurrences) sink.forgive(ticket);
}

void RefusedCreations::uphold(Sink& sink) {
    used_ = false;
    for (const auto& [ticket, occurrences] : std::exchange(undecided_, {})) sink.settle(ticket, DriverAnswer::rejected);
}

Violation as_forgiven(Violation violation) {
    violation.severity = Severity::note;
    violation.driver = DriverAnswer::rejected;
    violation.count = 1;
    violation.message += "; the program recovered by creating another context";
    return violation;
}

}  // namespace sharecheck
