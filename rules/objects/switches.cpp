#include "rules/objects/switches.hpp"

namespace sharecheck {
namespace {

constexpr Word depth_bit = 0x100, enable_bit = 0x2000, colour_bit = 0x4000, list_bit = 0x20000, texture_bit = 0x40000,
               viewport_bit = 0x800, scissor_bit = 0x80000;

// Drivers have room for at least 16.
constexpr std::size_t deepest_stack = 64;

}  // namespace

void enable_at(const GlCall& call, Word capability, Word index, bool on) {
    if (capability == 0x0C11 && (on || index == 0)) call.state.switches.scissor_test = on;
    const TextureTarget target = texture_target(capability);
    if (target > TextureTarget::cube || index >= fixed_function_units) return;
    std::uint8_t& enabled = call.state.switches.enabled_targets[index];
    const unsigned bit = 1U << number(target);
    enabled = static_cast<std::uint8_t>(on ? enabled | bit : enabled & ~bit);
}

void enable(const GlCall& call, Word capability, bool on) {
    Switches& switches = call.state.switches;
    switch (capability) {
        case 0x0B71: switches.depth_test = on; break;
        case 0x0C11: switches.scissor_test = on; break;
        case 0x8C89: switches.discard = on; break;
        case 0x8804:
        case 0x8870:
        case 0x8920: switches.fragment_program = on; break;
        default: enable_at(call, capability, switches.unit, on); enable_array(call, capability, on);
    }
}

void set_colour_mask_at(const GlCall& call, Word draw_buffer, bool writes) {
    std::uint8_t& masks = call.state.switches.colour_masks;
    const unsigned bit = draw_buffer < Container::colour_slots ? 1U << draw_buffer : 0;
    masks = static_cast<std::uint8_t>(writes ? masks | bit : masks & ~bit);
}

void push_attributes(const GlCall& call, Word mask) {
    GlState& state = call.state;
    if (state.attribute_stack.size() == deepest_stack) return;
    SavedAttributes& saved = state.attribute_stack.emplace_back(SavedAttributes{mask, state.switches});
    if (mask & texture_bit)
        saved.textures.assign(state.textures.begin(), state.textures.begin() + std::bit_width(state.units_used.get()));
}

void pop_attributes(const GlCall& call) {
    GlState& state = call.state;
    if (state.attribute_stack.empty()) return;
    const SavedAttributes& saved = state.attribute_stack.back();
    const auto restore = [&](Word bits, auto member) {
        if (saved.mask & bits) state.switches.*member = saved.switches.*member;
    };
    restore(enable_bit | texture_bit, &Switches::enabled_targets);
    restore(enable_bit | depth_bit, &Switches::depth_test);
    restore(enable_bit, &Switches::fragment_program);
    restore(enable_bit | scissor_bit, &Switches::scissor_test);
    restore(scissor_bit, &Switches::scissor);
    restore(viewport_bit, &Switches::viewport);
    restore(depth_bit, &Switches::depth_mask);
    restore(colour_bit, &Switches::colour_masks);
    restore(list_bit, &Switches::list_base);
    restore(texture_bit, &Switches::unit);
    if (saved.mask & texture_bit)
        for (std::size_t unit = 0, used = std::bit_width(state.units_used.get()); unit < used; ++unit) {
            state.textures[unit] = {};
            if (unit >= saved.textures.size()) continue;
            saved.textures[unit].each([&](unsigned target, Object& texture) {
                acquire(state, &texture);
                if (texture.live_name) state.textures[unit].set(target, &texture);
            });
        }
    state.attribute_stack.pop_back();
}

void push_client_attributes(const GlCall& call, Word mask) {
    GlState& state = call.state;
    if (state.client_attribute_stack.size() == deepest_stack) return;
    SavedClientAttributes& saved = state.client_attribute_stack.emplace_back(
        SavedClientAttributes{mask, state.client_unit, state.buffers, std::nullopt, state.vertex_array()});
    if (Object* bound = state.bound[number(Kind::vertex_array)]) saved.vertex_array.emplace().set(bound);
}

void pop_client_attributes(const GlCall& call) {
    constexpr Word pixel_store_bit = 1, vertex_array_bit = 2;
    GlState& state = call.state;
    if (state.client_attribute_stack.empty()) return;
    const SavedClientAttributes& saved = state.client_attribute_stack.back();
    const auto if_live = [](Object* object) { return object && object->live_name ? object : nullptr; };
    const auto restore = [&](BufferTarget target) {
        place_buffer(state, target, if_live(saved.buffers[number(target)]));
    };
    if (saved.mask & pixel_store_bit) {
        restore(BufferTarget::pack);
        restore(BufferTarget::unpack);
    }
    // Nothing of a vertex array comes back once it has been deleted.
    Object* vertices = saved.vertex_array ? if_live(saved.vertex_array->get()) : nullptr;
    if ((saved.mask & vertex_array_bit) && (vertices || !saved.vertex_array)) {
        restore(BufferTarget::array);
        state.client_unit = saved.unit;
        state.bound.set(number(Kind::vertex_array), vertices);
        Container& arrays = state.vertex_array() = saved.arrays;
        arrays.slots.each([&](unsigned slot, Object& buffer) { attach(call, &arrays, slot, if_live(&buffer)); });
    }
    state.client_attribute_stack.pop_back();
}

void set_render_mode(const GlCall& call, Word mode) {
    constexpr Word render = 0x1C00, feedback = 0x1C01, select = 0x1C02;
    GlState& state = call.state;
    if (mode == render) state.special_render_mode.reset();
    if ((mode == feedback && state.has_feedback_buffer) || (mode == select && state.has_select_buffer))
        state.special_render_mode = call.site();
}

}  // namespace sharecheck
