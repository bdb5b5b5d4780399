#include "tools/command/config/known_sites.hpp"

#include <algorithm>
#include <tuple>

#include "tools/command/config/duplicates.hpp"
#include "tools/command/config/nearest_site.hpp"

namespace sharecheck {
namespace {

// The first violation of each site. A suppressed one would otherwise be a spare place for a new one.
std::vector<std::size_t> first_of_each_site(const std::vector<Violation>& violations,
                                            const std::vector<std::string>& keys) {
    std::set<std::string_view> seen;
    std::vector<std::size_t> firsts;
    for (std::size_t index = 0; index < keys.size(); ++index)
        if (!violations[index].suppressed && seen.insert(keys[index]).second) firsts.push_back(index);
    return firsts;
}

// A site of the report, and the nearest of the baseline's sites before any was taken.
struct Claim {
    SiteMatch match;
    std::size_t violation = 0;
    SiteDetails details;
    NearestSite* choice = nullptr;
};

}  // namespace

KnownSites::KnownSites(const std::vector<Violation>& violations, const std::vector<Process>& processes) {
    for (const std::size_t index : first_of_each_site(violations, site_keys(violations, processes))) {
        const SiteTraits site(violations[index]);
        const std::size_t number = index_.add(site.names);
        if (number == sites_named_.size()) sites_named_.emplace_back();
        sites_named_[number].push_back(sites_.size());
        sites_.push_back(site.details);
        if (!site.wrapper.empty()) wrappers_.insert({site.names.rule, site.names.call, site.wrapper});
    }
}

const std::vector<std::size_t>& KnownSites::sites_like(const SiteNames& names) const {
    const std::vector<std::size_t>*& answer = answered_[names];
    if (answer) return *answer;
    const auto [gathered, is_new] = gathered_.try_emplace(index_.like(names));
    if (is_new)
        for (const std::size_t number : gathered->first)
            std::ranges::copy(sites_named_[number], std::back_inserter(gathered->second));
    answer = &gathered->second;
    return *answer;
}

bool KnownSites::may_hold(const Violation& violation) const {
    const SiteTraits now(violation);
    return !sites_like(now.names).empty() || wrappers_.contains({now.names.rule, now.names.call, now.wrapper});
}

std::vector<bool> KnownSites::pair_with(const std::vector<Violation>& violations,
                                        const std::vector<Process>& processes) const {
    const std::vector<std::string> keys = site_keys(violations, processes);
    std::vector<bool> taken(sites_.size());
    std::map<const std::vector<std::size_t>*, NearestSite> choices;
    std::vector<Claim> claims;
    for (const std::size_t index : first_of_each_site(violations, keys)) {
        const SiteTraits now(violations[index]);
        const std::vector<std::size_t>& sites = sites_like(now.names);
        NearestSite& choice = choices.try_emplace(&sites, sites_, sites).first->second;
        if (const auto match = choice.to(now.details, taken)) claims.push_back({*match, index, now.details, &choice});
    }

    // The best claims go first, and one that comes too late takes what is left.
    std::ranges::sort(claims, {}, [](const Claim& claim) {
        return std::tuple(claim.match.other_marks, claim.match.distance, claim.violation);
    });
    std::set<std::string_view> known;
    for (const Claim& claim : claims) {
        const std::optional<SiteMatch> match = claim.choice->to(claim.details, taken);
        if (!match) continue;
        taken[match->site] = true;
        known.insert(keys[claim.violation]);
    }
    std::vector<bool> paired(keys.size());
    for (std::size_t index = 0; index < keys.size(); ++index)
        paired[index] = !violations[index].suppressed && known.contains(keys[index]);
    return paired;
}

}  // namespace sharecheck
