// Which part of a buffer or texture a call reaches, and whether whoever reads the object must meet that part.
// Contents is written by the thread that changes the object, with no lock, and read by any.
#pragma once

#include <algorithm>
#include <array>

#include "rules/handles.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

// Bytes of a buffer along the first axis, or texels of one image of a texture. The default is empty.
struct Region {
    using Point = std::array<std::uint32_t, 3>;
    static constexpr std::uint32_t unbounded = UINT32_MAX;

    Point start{}, end{};
    std::uint32_t image = 0;  // The level and the cube face.

    bool empty() const { return start[0] >= end[0] || start[1] >= end[1] || start[2] >= end[2]; }
    // It holds everything between the origin and `corner`.
    bool covers(const Point& corner) const {
        return !(start[0] | start[1] | start[2]) && end[0] >= corner[0] && end[1] >= corner[1] && end[2] >= corner[2];
    }
    Region operator&(const Region& other) const {
        Region both{.image = image};
        for (std::size_t axis = 0; image == other.image && axis < start.size(); ++axis) {
            both.start[axis] = std::max(start[axis], other.start[axis]);
            both.end[axis] = std::min(end[axis], other.end[axis]);
        }
        return both;
    }
};

inline constexpr Region everywhere{.end = {Region::unbounded, Region::unbounded, Region::unbounded}};
// All of one layer, which is what an attachment or an image unit is sure to reach.
inline constexpr Region one_layer{.end = {Region::unbounded, Region::unbounded, 1}};

// Where a binding starts in its buffer. The first byte is the only one that a draw is sure to read.
using Offset = std::uint32_t;
inline constexpr Offset unknown_offset = Region::unbounded;
constexpr Offset to_offset(Word value) { return static_cast<Offset>(std::min<Word>(value, unknown_offset)); }
constexpr Region byte_at(Offset offset) { return {{offset}, {offset + 1, 1, 1}}; }

enum class Write : std::uint8_t {
    all,          // Every reader meets it, as with a link.
    exactly,      // All of the region.
    somewhere,    // Anywhere in the region: the geometry or the shader decides.
    new_store,    // The region is the new size, and has contents.
    blank_store,  // The region is the new size, and its contents are undefined.
};

class Contents {
public:
    // Returns whether the write leaves nothing older that a reader could keep to.
    bool record(Write write, const Region& region);
    bool latest_write_reaches(const Region& region) const;

    // For writes whose place or time cannot be seen.
    void fill_unseen() { filled_ = size_; }
    // A binding through which shaders reach only `range` of a buffer.
    void confine_to(const Region& range) {
        if (!range.covers(load(size_))) confined_ = true;
    }
    // A binding or attachment of another image than the texture's first.
    void note_other_image() { several_images_ = true; }

private:
    using SharedPoint = std::array<Shared<std::uint32_t>, 3>;
    static Region::Point load(const SharedPoint& point) { return {point[0], point[1], point[2]}; }

    SharedPoint size_, filled_;  // Of image 0. No contents are defined beyond `filled_`.
    SharedPoint latest_start_, latest_end_;
    Shared<std::uint32_t> latest_image_;
    Shared<bool> in_parts_;  // An atlas or a ring buffer.
    Shared<bool> confined_, several_images_;
};

}  // namespace sharecheck
