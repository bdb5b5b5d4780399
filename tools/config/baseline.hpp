// The findings of an earlier report, which do not fail the gate again.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "report/report.hpp"

namespace sharecheck {

// What a baseline compares of one call site.
struct SiteTraits {
    explicit SiteTraits(const Violation& violation);

    // These decide whether two sites can be the same.
    bool has_stack = false;
    std::string function, file;  // Of the blamed frame.
    std::string top_module;
    std::vector<std::string> top_functions;  // The innermost function, and those that it was inlined into.

    // These only choose which site to call new, when a function has too many.
    std::size_t callers = 0, earlier_calls = 0, message = 0;  // Hashes.
    std::uint64_t position = 0;
};

class Baseline {
public:
    explicit Baseline(const Report& report);

    // True when the baseline has a site that this could be. Only `mark` knows, because it sees the rivals.
    bool may_hold(const Violation& violation) const;
    // Pairs each of the baseline's sites with at most one site of the report, and sets every `in_baseline`.
    void mark(Report& report) const;

private:
    const std::vector<SiteTraits>& sites_like(const Violation& violation) const;

    // By rule and call.
    std::map<std::pair<std::string, std::string>, std::vector<SiteTraits>> sites_;
};

}  // namespace sharecheck
