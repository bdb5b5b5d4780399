// Textures, renderbuffers and samplers, and the stores that hold texels.
// Ordinary calls touch what is Shared, with no lock. The rest is guarded by the process's lock.
#pragma once

#include <memory>

#include "rules/facts.hpp"
#include "rules/objects/state/buffers.hpp"
#include "rules/objects/state/parameters.hpp"

namespace sharecheck {

// The texels of a texture or a renderbuffer, and of its views and its EGLImage siblings.
class TexelStore {
public:
    // The end of `defined` is the size of the first of its levels.
    void define(const Region& defined, bool layers_shrink);
    void note_contents(Region written);
    void reset();

    // The end of a level along each axis, or `unbounded` where it is unknown.
    Region::Point size_at(std::uint32_t level) const;
    // A range that reaches an edge is extended beyond it, so that it compares as whole with one of unknown size.
    [[gnu::always_inline]] Region widened(const Region& range) const {
        const bool is_open =
            (range.end[Region::x] & range.end[Region::y] & range.end[Region::layer]) == Region::unbounded;
        return is_open ? range : widened_to_edges(range);
    }
    // Of `wanted`, the levels that have contents; failing that, the ones that exist.
    Region levels_in_use(const Region& wanted) const;

    bool has_levels(const Region& range) const { return !(range.level_set() & ~(defined_levels_ | filled_levels_)); }
    // How many levels it has, or would have with mipmaps.
    std::uint32_t level_count(bool is_immutable) const;

    AccessHistory history;
    Shared<bool> has_siblings;  // It is or was an EGLImage's.
    Shared<bool> is_external;   // It comes from outside GL.

private:
    Region widened_to_edges(Region range) const;

    std::array<Shared<std::uint32_t>, Region::level> size_;  // Of level 0. 0 when it is unknown.
    Shared<std::uint32_t> defined_levels_, filled_levels_;   // Sets.
    Shared<bool> layers_shrink_;
};

// Stores that no object has any more. An ordinary call on another thread may still hold one, so they are reused and
// never freed.
class SpareStores {
public:
    std::shared_ptr<TexelStore> take();
    void give(std::shared_ptr<TexelStore> store);

private:
    std::vector<std::shared_ptr<TexelStore>> spare_;
};

enum class Texels : std::uint8_t { colour, depth, compressed };

// A renderbuffer, or what a texture has in common with one.
struct ImageObject : Object {
    explicit ImageObject(Kind kind) : Object(kind) {}
    void reset() override;
    std::size_t footprint() const override {
        return sizeof(ImageObject) + sizeof(TexelStore) + store->history.footprint();
    }

    const std::shared_ptr<TexelStore>& owned_store() const { return owned_; }
    void move_to(std::shared_ptr<TexelStore> other, Slice part, SpareStores& spares);
    // From its own levels and layers to those of its store.
    [[gnu::always_inline]] Region in_store(const Region& range) const {
        const Slice part = part_of_store;
        return part == Slice{} ? range : part.place(range);
    }
    Region::Point size_at(std::uint32_t level) const;
    std::uint32_t level_count() const;

private:
    std::shared_ptr<TexelStore> owned_ = std::make_shared<TexelStore>();

public:
    Shared<TexelStore*> store = owned_.get();
    Shared<Slice> part_of_store;
    Shared<Texels> texels;
    Shared<bool> is_immutable;
};

struct Texture : ImageObject {
    Texture() : ImageObject(Kind::texture) {}
    void reset() override;
    std::size_t footprint() const override {
        return ImageObject::footprint() + sizeof(Parameters) + parameters.history.footprint();
    }
    void set_target(TextureTarget first);
    // From the base level on.
    Region mipmap_levels() const;
    bool has_all_mipmaps() const { return store->has_levels(in_store(mipmap_levels())); }
    // Buffer and multisample textures are only ever fetched from.
    bool takes_sampler() const { return target < TextureTarget::buffer || target == TextureTarget::external; }

    Shared<TextureTarget> target = TextureTarget::none;
    Shared<bool> bordered;  // Core and ES contexts lack borders.
    Parameters parameters;
    Reference<Buffer> buffer;  // Of a buffer texture.
    Shared<Word> buffer_offset, buffer_size;
    Site given_border;
};

struct Sampler : Object {
    Sampler() : Object(Kind::sampler) {}
    void reset() override { parameters.reset(); }
    std::size_t footprint() const override { return sizeof(Sampler) + parameters.history.footprint(); }

    Parameters parameters;
};

}  // namespace sharecheck
