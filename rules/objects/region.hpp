// A box within a buffer or a texture. A plain value.
#pragma once

#include <algorithm>
#include <array>

#include "rules/handles.hpp"

namespace sharecheck {

// The default is empty.
struct Region {
    // A buffer's bytes lie along x. The faces of a cube map are its layers.
    enum Axis : std::uint8_t { x, y, layer, level, axes };
    using Point = std::array<std::uint32_t, axes>;
    static constexpr std::uint32_t unbounded = UINT32_MAX;

    Point start{}, end{};

    bool empty() const {
        return start[x] >= end[x] || start[y] >= end[y] || start[layer] >= end[layer] || start[level] >= end[level];
    }
    // It holds all of level 0 between the origin and `corner`.
    bool covers(const Point& corner) const {
        return start == Point{} && end[x] >= corner[x] && end[y] >= corner[y] && end[layer] >= corner[layer];
    }
    Region operator&(const Region& other) const {
        Region both;
        for (std::size_t axis = 0; axis < axes; ++axis) {
            both.start[axis] = std::max(start[axis], other.start[axis]);
            both.end[axis] = std::min(end[axis], other.end[axis]);
        }
        return both;
    }
    // Only one layer or level of it.
    Region at(Axis axis, std::uint32_t index) const {
        Region slice = *this;
        slice.start[axis] = index;
        slice.end[axis] = index + 1;
        return slice;
    }
};

inline constexpr Region everywhere{.end = {Region::unbounded, Region::unbounded, Region::unbounded, Region::unbounded}};

// Where a binding starts in its buffer. The first byte is the only one that a draw is sure to read.
using Offset = std::uint32_t;
inline constexpr Offset unknown_offset = Region::unbounded;
constexpr Offset to_offset(Word value) { return static_cast<Offset>(std::min<Word>(value, unknown_offset)); }
// Empty for an unknown offset.
constexpr Region byte_at(Offset offset) { return {{offset}, {offset + 1, 1, 1, 1}}; }

// What an attachment or an image unit reaches of a texture. Aligned, so that Clang can share one with no lock.
struct alignas(std::uint32_t) View {
    static constexpr std::uint16_t all_layers = UINT16_MAX;
    std::uint16_t level = 0, layer = all_layers;

    Region region() const {
        const Region layers = everywhere.at(Region::level, level);
        return layer == all_layers ? layers : layers.at(Region::layer, layer);
    }
};

}  // namespace sharecheck
