#include "rules/objects/state/parameters.hpp"

namespace sharecheck {
namespace {

struct KnownParameter {
    Word name;
    float initial;
};

constexpr Word border_colour = 0x1004, swizzle_rgba = 0x8E46;
// By slot.
constexpr KnownParameter known_parameters[Parameters::slot_count] = {
    {0x2801, 0x2702},                                                          // minification filter
    {0x813A, -1000},    {0x813B, 1000},                                        // level-of-detail limits
    {0x2802, 0x2901},   {0x2803, 0x2901}, {0x8072, 0x2901},                    // wrap
    {0x2800, 0x2601},                                                          // magnification filter
    {0x8501, 0},                                                               // level-of-detail bias
    {0x884C, 0},        {0x884D, 0x0203},                                      // comparison
    {0x84FE, 1},                                                               // anisotropy
    {border_colour, 0},                                                        //
    {0x8A48, 0x8A49},                                                          // sRGB decoding
    {0x884F, 0},                                                               // seamless cube map
    {0x813C, 0},        {0x813D, 1000},                                        // base and maximum level
    {0x90EA, 0x1902},                                                          // depth or stencil
    {0x8E42, 0x1903},   {0x8E43, 0x1904}, {0x8E44, 0x1905}, {0x8E45, 0x1906},  // swizzle
    {0x884B, 0x1909},                                                          // depth texture mode
    {0x8066, 1},                                                               // priority
    {0x8191, 0},                                                               // automatic mipmaps
};

// One number that differs when the four do, but for a rare coincidence.
float digest(const Numbers& values) { return values[0] + 3.7F * values[1] + 13.3F * values[2] + 47.9F * values[3]; }

}  // namespace

std::size_t Parameters::value_count(Word name) { return name == border_colour || name == swizzle_rgba ? 4 : 1; }

void Parameters::reset() {
    for (std::size_t slot = 0; slot < slot_count; ++slot) values_[slot] = known_parameters[slot].initial;
    history.forget_all();
}

void Parameters::use_defaults_without_mipmaps() {
    constexpr float linear = 0x2601, clamp_to_edge = 0x812F;
    values_[min_filter] = linear;
    for (std::size_t axis = 0; axis < 3; ++axis) values_[wrap + axis] = clamp_to_edge;
}

Region Parameters::assign(std::size_t first, std::span<const float> values) {
    Region changed;
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (values_[first + index] == values[index]) continue;
        values_[first + index] = values[index];
        const Region one = everywhere.at(Region::x, static_cast<std::uint32_t>(first + index));
        changed = changed.empty() ? one : changed | one;
    }
    return changed;
}

Region Parameters::set(Word name, const Numbers& values) {
    if (name == swizzle_rgba) return assign(swizzle, values);
    const auto known = std::span(known_parameters).first(others);
    const auto slot = static_cast<std::size_t>(std::ranges::find(known, name, &KnownParameter::name) - known.begin());
    const float value = digest(values) + (slot == others ? static_cast<float>(name) : 0);
    return assign(slot, {&value, 1});
}

Region Parameters::set_all(const std::array<float, slot_count>& values) { return assign(0, values); }

std::array<float, Parameters::slot_count> Parameters::all() const {
    std::array<float, slot_count> copy{};
    std::ranges::copy(values_, copy.begin());
    return copy;
}

}  // namespace sharecheck
