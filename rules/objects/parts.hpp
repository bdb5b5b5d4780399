// Turns a call's offsets, sizes and levels into the part of an object that it reads or writes.
// For the thread that has the context current.
#pragma once

#include "rules/objects/gl_state.hpp"

namespace sharecheck {

struct Part {
    // A write reaches all of it, and where a read looks is unknown.
    Part(Object* object) : object(object) {}
    Part(Object* object, const Region& region, Write write) : object(object), region(region), write(write) {}

    Object* object;
    Region region;
    Write write = Write::all;
};

// Signed, as a call's arguments are, and in the order of Region's axes.
using Coordinates = std::array<Word, Region::axes>;

inline Region box(const GlCall&, const Coordinates& offset, const Coordinates& size) {
    const auto clamped = [](Word value) {
        return static_cast<std::uint32_t>(
            std::clamp<std::int64_t>(static_cast<std::int64_t>(value), 0, Region::unbounded));
    };
    Region region;
    for (std::size_t axis = 0; axis < Region::axes; ++axis) {
        region.start[axis] = clamped(offset[axis]);
        region.end[axis] = clamped(offset[axis] + size[axis]);
    }
    return region;
}

inline Region range(const GlCall& call, Word offset, Word size) { return box(call, {offset}, {size, 1, 1, 1}); }
inline Region whole_buffer(const GlCall& call) { return range(call, 0, Region::unbounded); }

// In every layer and level.
inline Region rectangle(const GlCall& call, Word x, Word y, Word width, Word height) {
    return box(call, {x, y}, {width, height, Region::unbounded, Region::unbounded});
}

// A blit's corners come in either order.
inline Region between(const GlCall& call, Word x0, Word y0, Word x1, Word y1) {
    const auto is_less = [](Word one, Word other) { return static_cast<std::int64_t>(one - other) < 0; };
    const auto [left, right] = std::minmax(x0, x1, is_less);
    const auto [bottom, top] = std::minmax(y0, y1, is_less);
    return rectangle(call, left, bottom, right - left, top - bottom);
}

constexpr bool is_cube_face(Word target) { return target >= 0x8515 && target <= 0x851A; }
// The layer that `target` names if it is a face of a cube map, else `layer`.
inline Word face_or(const GlCall&, Word target, Word layer) { return is_cube_face(target) ? target - 0x8515 : layer; }

inline View view(const GlCall&, Word level, Word layer) {
    return {static_cast<std::uint16_t>(level), static_cast<std::uint16_t>(layer)};
}

inline Part part(const GlCall&, Object* object, const Region& region) { return {object, region, Write::exactly}; }

inline Part new_store(const GlCall&, Object* object, const Region& size, bool has_contents) {
    return {object, size, has_contents ? Write::new_store : Write::blank_store};
}

// The new store of a texture or a renderbuffer, or of one of its levels or faces.
Part new_image(const GlCall& call, Object* object, Word target, Word format, Region size, bool has_contents);

}  // namespace sharecheck
