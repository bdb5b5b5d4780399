// Pairs the sites of a run with those of an earlier report. One thread at a time.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "report/report.hpp"
#include "tools/command/config/site_index.hpp"

namespace sharecheck {

class KnownSites {
public:
    KnownSites(const std::vector<Violation>& violations, const std::vector<Process>& processes);

    // True when there is a site that this could be. Only `pair_with` knows, because it sees the rivals.
    bool may_hold(const Violation& violation) const;
    // Pairs each of these sites with at most one site of a report. Tells for each violation whether it has a pair.
    std::vector<bool> pair_with(const std::vector<Violation>& violations, const std::vector<Process>& processes) const;
    bool empty() const { return sites_.empty(); }

private:
    // The sites that these names can be. Names that can be the same sites get the same vector.
    const std::vector<std::size_t>& sites_like(const SiteNames& names) const;

    std::vector<SiteDetails> sites_;
    SiteIndex index_;
    std::vector<std::vector<std::size_t>> sites_named_;  // By the numbers of `index_`.
    std::set<std::array<std::string, 3>> wrappers_;      // Each after its rule and call.

    // What `sites_like` has found: by the index's answer, and by the question.
    mutable std::map<std::vector<std::size_t>, std::vector<std::size_t>> gathered_;
    mutable std::map<SiteNames, const std::vector<std::size_t>*> answered_;
};

}  // namespace sharecheck
