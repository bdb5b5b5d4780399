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

// Signed, as a call's arguments are.
using Coordinates = std::array<Word, 3>;

inline Region box(const GlCall&, Word image, const Coordinates& offset, const Coordinates& size) {
    const auto clamped = [](Word value) {
        return static_cast<std::uint32_t>(
            std::clamp<std::int64_t>(static_cast<std::int64_t>(value), 0, Region::unbounded));
    };
    Region region{.image = static_cast<std::uint32_t>(image)};
    for (std::size_t axis = 0; axis < offset.size(); ++axis) {
        region.start[axis] = clamped(offset[axis]);
        region.end[axis] = clamped(offset[axis] + size[axis]);
    }
    return region;
}

inline Region all_of(const GlCall&, Word image) {
    return {.end = everywhere.end, .image = static_cast<std::uint32_t>(image)};
}

inline Region range(const GlCall& call, Word offset, Word size) { return box(call, 0, {offset}, {size, 1, 1}); }

inline Region rectangle(const GlCall& call, Word x, Word y, Word width, Word height) {
    return box(call, 0, {x, y}, {width, height, 1});
}

// A blit's corners come in either order.
inline Region between(const GlCall& call, Word x0, Word y0, Word x1, Word y1) {
    const auto is_less = [](Word one, Word other) { return static_cast<std::int64_t>(one - other) < 0; };
    const auto [left, right] = std::minmax(x0, x1, is_less);
    const auto [bottom, top] = std::minmax(y0, y1, is_less);
    return rectangle(call, left, bottom, right - left, top - bottom);
}

// 0 for level 0 of anything but a cube face.
inline Word image_at(const GlCall&, Word target, Word level) {
    constexpr Word first_face = 0x8515, faces = 6, levels = 32;
    return level + (target - first_face < faces ? (target - first_face + 1) * levels : 0);
}

inline Part part(const GlCall&, Object* object, const Region& region) { return {object, region, Write::exactly}; }

inline Part new_store(const GlCall&, Object* object, const Region& size, bool has_contents) {
    return {object, size, has_contents ? Write::new_store : Write::blank_store};
}

// The buffer of a binding that reaches only `range` of it.
inline Object* confined(const GlCall&, Object* buffer, const Region& range) {
    if (buffer) buffer->contents.confine_to(range);
    return buffer;
}

// The texture of a binding or attachment that reaches only one level, face or layer of it.
inline Object* viewed(const GlCall&, Object* texture, Word image) {
    if (texture && image) texture->contents.note_other_image();
    return texture;
}

}  // namespace sharecheck
