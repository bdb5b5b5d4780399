#include "rules/objects/state/switches.hpp"

#include "rules/objects/state/vertex_arrays.hpp"

namespace sharecheck {
namespace {

constexpr Word blend_capability = 0x0BE2, scissor_capability = 0x0C11;

void assign_bits(std::uint8_t& set, Word bits, bool on) {
    set = static_cast<std::uint8_t>(on ? set | bits : set & ~bits);
}

Word faces_of(Word face) {
    constexpr Word front = 0x0404, back = 0x0405;
    return face == front ? 1 : face == back ? 2 : 3;
}

}  // namespace

void enable_at(const GlCall& call, Word capability, Word index, bool on) {
    Switches& switches = call.state.switches;
    if (capability == blend_capability) assign_bits(switches.blending, position_bit(call, index), on);
    if (capability == scissor_capability && (on || index == 0)) switches.scissor_test = on;
    const TextureTarget target = texture_target(capability);
    if (target <= TextureTarget::cube && index < fixed_function_units)
        assign_bits(switches.enabled_targets[index], 1U << number(target), on);
}

void enable(const GlCall& call, Word capability, bool on) {
    Switches& switches = call.state.switches;
    switch (capability) {
        case blend_capability: switches.blending = on ? 0xFF : 0; break;
        case scissor_capability: switches.scissor_test = on; break;
        case 0x0B71: switches.depth_test = on; break;
        case 0x0B90: switches.stencil_test = on; break;
        case 0x0BF2: switches.logic_operation = on; break;
        case 0x8C89: switches.discard = on; break;
        case 0x8804:
        case 0x8870:
        case 0x8920: switches.fragment_program = on; break;
        default: enable_at(call, capability, switches.unit, on); enable_array(call, capability, on);
    }
}

void set_colour_mask(const GlCall& call, Word draw_buffers, const std::array<Word, 4>& channels) {
    const auto masked = std::ranges::count(channels, Word{0});
    assign_bits(call.state.switches.some_channels, draw_buffers, masked < 4);
    assign_bits(call.state.switches.all_channels, draw_buffers, masked == 0);
}

void set_stencil_mask(const GlCall& call, Word face, Word mask) {
    assign_bits(call.state.switches.stencil.unmasked, faces_of(face), (mask & 0xFF) != 0);
}

void set_stencil_operations(const GlCall& call, Word face, const std::array<Word, 3>& operations) {
    constexpr Word keep = 0x1E00;
    assign_bits(call.state.switches.stencil.operating, faces_of(face), std::ranges::count(operations, keep) < 3);
}

void set_render_mode(const GlCall& call, Word mode) {
    constexpr Word render = 0x1C00, feedback = 0x1C01, select = 0x1C02;
    DrawState& drawing = call.state.drawing;
    if (mode == render) drawing.special_render_mode.reset();
    if ((mode == feedback && drawing.has_feedback_buffer) || (mode == select && drawing.has_select_buffer))
        drawing.special_render_mode = call.site();
}

}  // namespace sharecheck
