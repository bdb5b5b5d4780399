#include "tools/command/config/known_sites.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_set>

#include "report/site.hpp"
#include "tools/command/config/duplicates.hpp"
#include "tools/command/config/first_release.hpp"

namespace sharecheck {
namespace {

bool same_or_unknown(const std::string& one, const std::string& other) {
    return one.empty() || other.empty() || one == other;
}

// A stack may have been cut short, so only the callers that both have are compared.
bool has_other_caller(const SiteTraits& one, const SiteTraits& other) {
    if (one.top_has_source != other.top_has_source || one.site_has_source != other.site_has_source) return false;
    const auto [ours, theirs] = std::ranges::mismatch(one.site_functions, other.site_functions, same_or_unknown);
    return ours != one.site_functions.end() && theirs != other.site_functions.end();
}

// Compares as much as both sides know, so that a baseline outlasts the loss or gain of symbols.
bool can_be_same(const SiteTraits& one, const SiteTraits& other) {
    if (!one.has_stack || !other.has_stack) return one.has_stack == other.has_stack;
    if (has_other_caller(one, other)) return false;
    if (!one.file.empty() && !other.file.empty())
        return one.file == other.file && same_or_unknown(one.function, other.function);
    // Without source the blamed frame is the top one, and inlined calls have no frames of their own.
    const SiteTraits& bare = one.file.empty() ? one : other;
    const SiteTraits& full = one.file.empty() ? other : one;
    const auto is_bare_function = [&](const std::string& name) { return same_or_unknown(name, bare.function); };
    return bare.top_module == full.top_module && std::ranges::any_of(full.top_functions, is_bare_function);
}

// The most telling difference comes first.
using Distance = std::tuple<bool, bool, bool, bool, std::uint64_t>;

Distance distance(const SiteTraits& one, const SiteTraits& other) {
    return {one.function != other.function, one.callers != other.callers, one.earlier_calls != other.earlier_calls,
            one.message != other.message,
            std::max(one.position, other.position) - std::min(one.position, other.position)};
}

// A site of the report, and the nearest of the baseline's sites that was free when it last looked.
struct Claim {
    Distance distance;
    std::size_t violation = 0;
    const SiteTraits* old = nullptr;

    bool operator<(const Claim& other) const {
        return std::tie(distance, violation) < std::tie(other.distance, other.violation);
    }
};

}  // namespace

SiteTraits::SiteTraits(const Violation& violation) : position(violation.place.call_no.value_or(0)) {
    const Stack& stack = blamed_stack(violation);
    std::string names, earlier;
    for (const Frame& frame : stack) {
        std::string name = stable_name(frame);
        names += name + '\n';
        const Frame& top = stack.front();
        if (&frame == &top || (frame.offset && frame.offset == top.offset && frame.module == top.module))
            top_functions.push_back(std::move(name));
    }
    for (const Related& related : violation.related) {
        const Frame* frame = blamed_frame(related.place.stack);
        earlier += related.place.call + ' ' + (frame ? stable_name(*frame) : "") + '\n';
    }
    const std::hash<std::string> hash;
    callers = hash(names);
    earlier_calls = hash(earlier);
    message = hash(violation.message);

    const Frame* blamed = identifying_frame(violation);
    if (!blamed) return;
    has_stack = true;
    function = stable_name(*blamed);
    file = file_name_of(blamed->file);
    top_module = stable_module(stack.front().module);
    position = blamed->line ? blamed->line : blamed->offset.value_or(0);
    top_has_source = !stack.front().file.empty();
    if (violation.callers_apart) {
        const std::vector<const Frame*> site = site_frames(stack);
        site_has_source = !site.front()->file.empty();
        for (const Frame* frame : site) site_functions.push_back(stable_name(*frame));
    } else if (blamed_its_first_caller(violation)) {
        wrapper = top_functions.back();
    }
}

KnownSites::KnownSites(const Report& report) {
    const std::vector<std::string> keys = site_keys(report);
    std::set<std::string> seen;
    for (std::size_t index = 0; index < keys.size(); ++index) {
        const Violation& violation = report.violations[index];
        // A suppressed site would otherwise be a spare place for a new one.
        if (!violation.suppressed && seen.insert(keys[index]).second)
            sites_[{violation.rule, violation.place.call}].emplace_back(violation);
    }
}

const std::vector<SiteTraits>& KnownSites::sites_like(const Violation& violation) const {
    static const std::vector<SiteTraits> none;
    const auto sites = sites_.find({violation.rule, violation.place.call});
    return sites == sites_.end() ? none : sites->second;
}

bool KnownSites::may_hold(const Violation& violation) const {
    const SiteTraits now(violation);
    return std::ranges::any_of(sites_like(violation), [&](const SiteTraits& old) {
        return can_be_same(old, now) || (!old.wrapper.empty() && old.wrapper == now.wrapper);
    });
}

std::vector<bool> KnownSites::pair_with(const Report& report) const {
    std::unordered_set<const SiteTraits*> taken;
    const auto nearest_free = [&](std::size_t index) {
        const SiteTraits now(report.violations[index]);
        Claim claim{.violation = index};
        for (const SiteTraits& old : sites_like(report.violations[index]))
            if (can_be_same(old, now) && (!claim.old || distance(old, now) < claim.distance) && !taken.contains(&old))
                claim = {distance(old, now), index, &old};
        return claim;
    };

    const std::vector<std::string> keys = site_keys(report);
    std::set<std::string> seen, known;
    std::set<Claim> claims;
    for (std::size_t index = 0; index < keys.size(); ++index)
        if (!report.violations[index].suppressed && seen.insert(keys[index]).second) claims.insert(nearest_free(index));

    // The best claims go first, and one that comes too late takes what is left.
    for (Claim claim : claims) {
        if (claim.old && taken.contains(claim.old)) claim = nearest_free(claim.violation);
        if (!claim.old) continue;
        taken.insert(claim.old);
        known.insert(keys[claim.violation]);
    }
    std::vector<bool> paired(keys.size());
    for (std::size_t index = 0; index < keys.size(); ++index)
        paired[index] = !report.violations[index].suppressed && known.contains(keys[index]);
    return paired;
}

}  // namespace sharecheck
