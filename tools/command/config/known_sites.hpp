// Pairs the sites of a run with those of an earlier report. One thread at a time.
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
    std::vector<std::string> top_functions;   // The innermost function, and those that it was inlined into.
    std::vector<std::string> site_functions;  // Empty for a finding of release 0.1.0.
    bool top_has_source = false, site_has_source = false;
    // A function in a system header, for all of whose callers release 0.1.0 blamed the first.
    std::string wrapper;

    // These only choose which site to call new, when a function has too many.
    std::size_t callers = 0, earlier_calls = 0, message = 0;  // Hashes.
    std::uint64_t position = 0;
};

class KnownSites {
public:
    explicit KnownSites(const Report& report);

    // True when there is a site that this could be. Only `pair_with` knows, because it sees the rivals.
    bool may_hold(const Violation& violation) const;
    // Pairs each of these sites with at most one site of the report. Tells for each violation whether it has a pair.
    std::vector<bool> pair_with(const Report& report) const;
    bool empty() const { return sites_.empty(); }

private:
    const std::vector<SiteTraits>& sites_like(const Violation& violation) const;

    // By rule and call.
    std::map<std::pair<std::string, std::string>, std::vector<SiteTraits>> sites_;
};

}  // namespace sharecheck
