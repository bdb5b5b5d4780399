// The findings of an earlier report, which do not fail the gate again. One thread at a time.
#pragma once

#include "tools/command/config/known_sites.hpp"

namespace sharecheck {

class Baseline {
public:
    explicit Baseline(const Report& report);

    // True when the baseline has a site that this could be. Only `mark` knows, because it sees the rivals.
    bool may_hold(const Violation& violation) const;
    // Sets every `in_baseline`.
    void mark(Report& report) const;

private:
    // A merged report may hold both kinds. A site of release 0.1.0 covers all the callers that it stood for.
    KnownSites with_callers_, of_first_release_;
};

}  // namespace sharecheck
