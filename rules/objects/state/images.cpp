#include "rules/objects/state/images.hpp"

namespace sharecheck {

void TexelStore::define(const Region& defined, bool layers_shrink) {
    const std::uint32_t level = defined.start[Region::level];
    const Region::Point expected = size_at(level);
    layers_shrink_ = layers_shrink;
    for (std::size_t axis = 0; axis < size_.size(); ++axis) {
        const std::uint32_t doublings = axis == Region::layer && !layers_shrink ? 0 : std::min(level, 31U);
        if (level == 0 || !defined_levels_)
            size_[axis] = clamped(Word{defined.end[axis]} << doublings);
        else if (defined.end[axis] != expected[axis])
            size_[axis] = 0;
    }
    defined_levels_ = defined_levels_ | defined.level_set();
    filled_levels_ = filled_levels_ & ~defined.level_set();
}

void TexelStore::note_contents(Region written) {
    if (const std::uint32_t levels = written.level_set(); levels & ~filled_levels_) filled_levels_.set_bits(levels);
}

void TexelStore::reset() {
    history.forget_all();
    has_siblings = is_external = layers_shrink_ = false;
    size_ = {};
    defined_levels_ = filled_levels_ = 0;
}

Region::Point TexelStore::size_at(std::uint32_t level) const {
    Region::Point size = everywhere.end;
    for (std::size_t axis = 0; axis < size_.size(); ++axis) {
        const std::uint32_t halvings = axis == Region::layer && !layers_shrink_ ? 0 : std::min(level, 31U);
        if (const std::uint32_t first = size_[axis]) size[axis] = std::max(first >> halvings, 1U);
    }
    return size;
}

Region TexelStore::widened_to_edges(Region range) const {
    const Region::Point size = size_at(range.start[Region::level]);
    for (std::size_t axis = 0; axis < size_.size(); ++axis)
        if (range.end[axis] >= size[axis] && range.start[axis] < size[axis]) range.end[axis] = Region::unbounded;
    return range;
}

Region TexelStore::levels_in_use(const Region& wanted) const {
    const std::uint32_t allowed = wanted.level_set();
    std::uint32_t levels = allowed & filled_levels_;
    if (!levels) levels = allowed & defined_levels_;
    if (!levels) return wanted;
    return wanted.between(Region::level, static_cast<std::uint32_t>(std::countr_zero(levels)),
                          static_cast<std::uint32_t>(std::bit_width(levels)));
}

std::uint32_t TexelStore::level_count(bool is_immutable) const {
    const Region::Point size = size_at(0);
    return static_cast<std::uint32_t>(std::bit_width(
        is_immutable ? defined_levels_.get()
                     : std::max({size[Region::x], size[Region::y], layers_shrink_ ? size[Region::layer] : 0})));
}

std::shared_ptr<TexelStore> SpareStores::take() {
    if (spare_.empty()) return std::make_shared<TexelStore>();
    std::shared_ptr<TexelStore> store = std::move(spare_.back());
    spare_.pop_back();
    store->reset();
    return store;
}

void SpareStores::give(std::shared_ptr<TexelStore> store) {
    if (store.use_count() == 1) spare_.push_back(std::move(store));
}

void ImageObject::reset() {
    if (owned_.use_count() > 1) owned_ = std::make_shared<TexelStore>();
    owned_->reset();
    store = owned_.get();
    part_of_store = Slice{};
    texels = Texels::colour;
    is_immutable = false;
}

void ImageObject::move_to(std::shared_ptr<TexelStore> other, Slice part, SpareStores& spares) {
    store = other.get();
    part_of_store = part;
    placeholder = false;
    spares.give(std::exchange(owned_, std::move(other)));
}

Region::Point ImageObject::size_at(std::uint32_t level) const {
    const Slice part = part_of_store;
    Region::Point size = store->size_at(clamped(Word{level} + part.level));
    if (part.layers != Slice::all) size[Region::layer] = std::min<std::uint32_t>(size[Region::layer], part.layers);
    return size;
}

std::uint32_t ImageObject::level_count() const {
    const Slice part = part_of_store;
    return std::min<std::uint32_t>(clamped(Word{store->level_count(is_immutable)} - part.level), part.levels);
}

void Texture::reset() {
    ImageObject::reset();
    target = TextureTarget::none;
    bordered = false;
    parameters.reset();
    buffer.set(nullptr);
}

Region Texture::mipmap_levels() const {
    return everywhere.between(Region::level, parameters.level(Parameters::base_level),
                              std::min(parameters.level(Parameters::max_level) + 1, level_count()));
}

void Texture::set_target(TextureTarget first) {
    target = first;
    if (first == TextureTarget::rectangle || first == TextureTarget::external)
        parameters.use_defaults_without_mipmaps();
}

}  // namespace sharecheck
