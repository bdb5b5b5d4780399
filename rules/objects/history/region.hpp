// A box within a buffer or a texture. A plain value.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace sharecheck {

// The default is empty.
struct Region {
    // A buffer's bytes lie along x. The faces of a cube map are its layers.
    enum Axis : std::uint8_t { x, y, layer, level, axes };
    using Point = std::array<std::uint32_t, axes>;
    static constexpr std::uint32_t unbounded = UINT32_MAX;

    Point start{}, end{};

    [[gnu::always_inline]] bool empty() const {
        return start[x] >= end[x] || start[y] >= end[y] || start[layer] >= end[layer] || start[level] >= end[level];
    }
    [[gnu::always_inline]] bool contains(const Region& other) const {
        const auto along = [&](Axis axis) { return start[axis] <= other.start[axis] && other.end[axis] <= end[axis]; };
        return along(x) && along(level) && along(y) && along(layer);
    }
    Region operator&(const Region& other) const {
        Region both;
        for (std::size_t axis = 0; axis < axes; ++axis) {
            both.start[axis] = std::max(start[axis], other.start[axis]);
            both.end[axis] = std::min(end[axis], other.end[axis]);
        }
        return both;
    }
    // The smallest box that holds both.
    Region operator|(const Region& other) const {
        Region hull;
        for (std::size_t axis = 0; axis < axes; ++axis) {
            hull.start[axis] = std::min(start[axis], other.start[axis]);
            hull.end[axis] = std::max(end[axis], other.end[axis]);
        }
        return hull;
    }
    // The two touch or overlap along one axis and agree on the others, so together they are a box.
    bool adjoins(const Region& other) const {
        unsigned differing = 0;
        for (std::size_t axis = 0; axis < axes; ++axis) {
            if (start[axis] > other.end[axis] || other.start[axis] > end[axis]) return false;
            differing += start[axis] != other.start[axis] || end[axis] != other.end[axis];
        }
        return differing <= 1;
    }
    // A bit for each of its levels below 32.
    std::uint32_t level_set() const {
        const auto below = [](std::uint32_t limit) { return limit >= 32 ? ~0U : (1U << limit) - 1; };
        return below(end[level]) & ~below(start[level]);
    }
    Region between(Axis axis, std::uint32_t from, std::uint32_t to) const {
        Region part = *this;
        part.start[axis] = from;
        part.end[axis] = to;
        return part;
    }
    // Only one layer or level of it.
    Region at(Axis axis, std::uint32_t index) const { return between(axis, index, index + 1); }
};

inline constexpr Region everywhere{.end = {Region::unbounded, Region::unbounded, Region::unbounded, Region::unbounded}};

}  // namespace sharecheck
