#include "tools/command/config/nearest_site.hpp"

#include <algorithm>

namespace sharecheck {
namespace {

constexpr std::size_t mark_count = SiteDetails{}.marks.size();

}  // namespace

NearestSite::Place NearestSite::place_of(const SiteDetails& details, std::size_t site, unsigned ignored_marks) {
    Place place{details.marks, details.position, site};
    for (std::size_t mark = 0; mark < mark_count; ++mark)
        if (ignored_marks >> (mark_count - 1 - mark) & 1) place.marks[mark] = 0;
    return place;
}

std::set<NearestSite::Place>& NearestSite::sorted_without(unsigned ignored_marks) {
    const auto [sorted, is_new] = sorted_.try_emplace(ignored_marks);
    if (is_new)
        for (const std::size_t site : choices_) sorted->second.insert(place_of(sites_[site], site, ignored_marks));
    return sorted->second;
}

// It ignores ever more telling marks until a site has the rest. Its neighbours in that order are then the nearest.
std::optional<SiteMatch> NearestSite::to(const SiteDetails& wanted, const std::vector<bool>& taken) {
    for (unsigned ignored = 0; ignored < 1U << mark_count; ++ignored) {
        std::set<Place>& places = sorted_without(ignored);
        const auto first_free_from = [&](const Place& place) {
            auto next = places.lower_bound(place);
            while (next != places.end() && taken[next->site]) next = places.erase(next);
            return next;
        };
        const Place here = place_of(wanted, 0, ignored);
        const auto after = first_free_from(here);
        while (after != places.begin() && taken[std::prev(after)->site]) places.erase(std::prev(after));

        std::vector<SiteMatch> matches;
        if (after != places.end() && after->marks == here.marks)
            matches.push_back({ignored, after->position - here.position, after->site});
        if (after != places.begin() && std::prev(after)->marks == here.marks) {
            const auto before = first_free_from({here.marks, std::prev(after)->position});
            matches.push_back({ignored, here.position - before->position, before->site});
        }
        if (!matches.empty()) return std::ranges::min(matches);
    }
    return std::nullopt;
}

}  // namespace sharecheck
