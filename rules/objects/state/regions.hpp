// Turns a call's offsets, sizes and levels into regions. Pure functions, which take the call as all verbs do.
#pragma once

#include <bit>

#include "rules/objects/history/access.hpp"

namespace sharecheck {

struct GlCall;

// Stands for a pointer into the program's memory in a capture, and for any offset that a Region cannot hold.
inline constexpr std::uint32_t unknown_offset = Region::unbounded;

// Signed, as a call's arguments are, and in the order of Region's axes.
using Coordinates = std::array<Word, Region::axes>;

constexpr std::uint32_t clamped(Word value) {
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(static_cast<std::int64_t>(value), 0, Region::unbounded));
}

constexpr Region box(const GlCall&, const Coordinates& offset, const Coordinates& size) {
    Region region;
    for (std::size_t axis = 0; axis < Region::axes; ++axis) {
        region.start[axis] = clamped(offset[axis]);
        region.end[axis] = clamped(offset[axis] + size[axis]);
    }
    return region;
}

// In every layer and level.
constexpr Region rectangle(const GlCall& call, Word x, Word y, Word width, Word height) {
    return box(call, {x, y}, {width, height, Region::unbounded, Region::unbounded});
}

constexpr bool is_cube_face(Word target) { return target >= 0x8515 && target <= 0x851A; }
// The layer that `target` names if it is a face of a cube map, else `layer`.
inline Word face_or(const GlCall&, Word target, Word layer) { return is_cube_face(target) ? target - 0x8515 : layer; }

// Some levels and layers of a texture, as an attachment, an image unit or a view has them.
// Aligned, so that one can be Shared.
struct alignas(std::uint64_t) Slice {
    static constexpr std::uint16_t all = UINT16_MAX;
    std::uint16_t level = 0, levels = all, layer = 0, layers = all;

    Region region() const {
        const auto end_of = [](std::uint32_t first, std::uint16_t count) {
            return count == all ? Region::unbounded : first + count;
        };
        return {{0, 0, layer, level},
                {Region::unbounded, Region::unbounded, end_of(layer, layers), end_of(level, levels)}};
    }
    // From levels and layers that count from the slice's first, to those of the whole.
    Region place(Region range) const {
        const Region whole = region();
        for (const Region::Axis axis : {Region::layer, Region::level}) {
            range.start[axis] = clamped(Word{range.start[axis]} + whole.start[axis]);
            range.end[axis] = clamped(Word{range.end[axis]} + whole.start[axis]);
        }
        return range & whole;
    }
    bool operator==(const Slice& other) const { return std::bit_cast<Word>(*this) == std::bit_cast<Word>(other); }
};

inline Slice slice(const GlCall&, Word level, Word levels, Word layer, Word layers) {
    const auto narrow = [](Word value) { return static_cast<std::uint16_t>(std::min<Word>(value, Slice::all)); };
    return {narrow(level), narrow(levels), narrow(layer), narrow(layers)};
}
// One level, and one layer of it unless `layer` is Slice::all.
inline Slice one_level(const GlCall& call, Word level, Word layer) {
    return layer == Slice::all ? slice(call, level, 1, 0, Slice::all) : slice(call, level, 1, layer, 1);
}

// Bytes of a buffer. The default is all of them.
struct Bytes {
    static constexpr Word rest = Word{1} << 48;
    Word offset = 0, size = rest;
    Certainty certainty = Certainty::all;
    Spacing spacing;

    Bytes at_most(Certainty limit) const { return {offset, size, std::min(certainty, limit), spacing}; }
};

inline Bytes range(const GlCall&, Word offset, Word size) { return {offset, size}; }
inline Bytes whole_buffer(const GlCall&) { return {}; }
inline Bytes possibly(const GlCall&, const Bytes& bytes) { return bytes.at_most(Certainty::possible); }

}  // namespace sharecheck
