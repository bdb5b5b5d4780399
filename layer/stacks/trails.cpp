#include "layer/stacks/trails.hpp"

#include <utility>

namespace sharecheck {

const Trail& Trails::add(std::uint64_t key, Trail trail) {
    auto kept = std::make_unique<Trail>(std::move(trail));
    if (2 * count_ > mask_) {
        std::vector<Place> earlier = std::exchange(places_, std::vector<Place>(2 * places_.size()));
        mask_ = places_.size() - 1;
        for (Place& place : earlier)
            if (place.trail) places_[place_of(place.key)] = std::move(place);
    }
    ++count_;
    Place& place = places_[place_of(key)];
    place = {key, std::move(kept)};
    return *place.trail;
}

}  // namespace sharecheck
