// The parameters of a texture or a sampler. Any thread may use them, with no lock.
#pragma once

#include <span>

#include "rules/objects/history/access_history.hpp"

namespace sharecheck {

// The arguments of glTexParameter and its kind. Those that are not given are 0.
using Numbers = std::array<float, 4>;

// The values are kept, since setting one to what it is changes nothing.
class Parameters {
public:
    // First those that a sampler object overrides.
    enum Slot : std::uint8_t {
        min_filter,
        min_lod,
        max_lod,
        wrap,
        base_level = 14,
        max_level,
        stencil_mode,
        swizzle,
        others = 24,  // The last that was set of those that we do not know.
        source,       // Not a parameter: the buffer, the original or the EGLImage that a texture is given.
        slot_count
    };
    static constexpr Region not_of_samplers{{base_level}, everywhere.end};
    static std::size_t value_count(Word name);

    Parameters() { reset(); }
    void reset();
    // Rectangle and external textures have no mipmaps, and start with other values.
    void use_defaults_without_mipmaps();
    // Returns the slots that change, along x.
    Region set(Word name, const Numbers& values);
    Region set_all(const std::array<float, slot_count>& values);
    std::array<float, slot_count> all() const;
    float operator[](Slot slot) const { return values_[slot]; }
    bool filters_mipmaps() const {
        constexpr float nearest = 0x2600, linear = 0x2601;
        return values_[min_filter] != nearest && values_[min_filter] != linear;
    }
    // Rounded down, and within what a level can be.
    std::uint32_t level(Slot slot) const { return to_level(values_[slot]); }
    static std::uint32_t to_level(float value) {
        return value > 0 ? static_cast<std::uint32_t>(std::min(value, 1000.F)) : 0;
    }

    AccessHistory history;

private:
    Region assign(std::size_t first, std::span<const float> values);

    std::array<Shared<float>, slot_count> values_;
};

}  // namespace sharecheck
