// What a buffer or texture holds, as far as it decides whether a call that reads it must meet its latest change.
// The thread that changes the object writes this, with no lock. Any thread may read it.
#pragma once

#include "rules/objects/region.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

enum class Write : std::uint8_t {
    all,          // Every reader meets it, as with a link.
    exactly,      // All of the region.
    somewhere,    // Anywhere in the region: the geometry or the shader decides.
    perhaps,      // Nothing proves that the call wrote at all.
    mipmaps,      // Each level but the first.
    new_store,    // The region is the new size, and has contents.
    new_face,     // A new store for one face of a cube map, which keeps its others.
    blank_store,  // The region is the new size, and its contents are undefined.
};

constexpr bool needs_store(Write write) { return write >= Write::exactly && write <= Write::mipmaps; }

class Contents {
public:
    // Writes with no flush or fence between them make one change, and each adds to its proof.
    enum class Change : std::uint8_t { first, next, same };
    void record(Write write, const Region& region, Change change);
    // For writes whose time cannot be seen.
    void fill_unseen() { filled_ = size_; }
    // `read` is empty when it is unknown, as for a sampler.
    bool is_change_met_by(const Region& read) const;

private:
    using SharedPoint = std::array<Shared<std::uint32_t>, Region::axes>;
    static Region::Point load(const SharedPoint& point) { return {point[0], point[1], point[2], point[3]}; }
    // Returns whether the write leaves nothing older in level 0.
    bool record_in_first_level(Write write, const Region& region);

    SharedPoint size_, filled_;                // Of level 0. No contents are defined beyond `filled_`.
    SharedPoint written_start_, written_end_;  // By the change's latest write that has a sure region.
    Shared<bool> in_parts_;                    // An atlas or a ring buffer.
    Shared<bool> has_own_levels_;              // Others than the first were written, so they may be streaming in.
    Shared<bool> met_in_first_level_, met_anywhere_;
};

}  // namespace sharecheck
