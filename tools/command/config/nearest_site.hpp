// Chooses among saved sites that all could be a finding's: first by the marks that they share with it, and then by
// position. One thread at a time.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "tools/command/config/site_traits.hpp"

namespace sharecheck {

// A lesser one is nearer.
struct SiteMatch {
    unsigned other_marks = 0;  // A bit for each mark that differs. The highest is the first mark's.
    std::uint64_t distance = 0;
    std::size_t site = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied comparison with 0 for a pointer.
    auto operator<=>(const SiteMatch&) const = default;
};

class NearestSite {
public:
    // `choices` are indices into `sites`, which must outlive this.
    NearestSite(const std::vector<SiteDetails>& sites, std::vector<std::size_t> choices)
        : sites_(sites), choices_(std::move(choices)) {}

    // `taken` has a flag for each of the sites. One that has been set must stay so.
    std::optional<SiteMatch> to(const SiteDetails& wanted, const std::vector<bool>& taken);

private:
    struct Place {
        decltype(SiteDetails::marks) marks;
        std::uint64_t position = 0;
        std::size_t site = 0;

        // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied comparison with 0 for a pointer.
        auto operator<=>(const Place&) const = default;
    };

    static Place place_of(const SiteDetails& details, std::size_t site, unsigned ignored_marks);
    std::set<Place>& sorted_without(unsigned ignored_marks);

    const std::vector<SiteDetails>& sites_;
    std::vector<std::size_t> choices_;
    std::map<unsigned, std::set<Place>> sorted_;
};

}  // namespace sharecheck
