// The enables, masks and boxes that decide what a draw reads and writes. For the thread that has the context current.
#pragma once

#include "rules/objects/state/bindings.hpp"

namespace sharecheck {

void enable(const GlCall& call, Word capability, bool on);
// Blending of one draw buffer, the scissor test of one viewport or, with EXT_direct_state_access, a texture target
// of any unit.
void enable_at(const GlCall& call, Word capability, Word index, bool on);
// `draw_buffers` is a set of positions.
void set_colour_mask(const GlCall& call, Word draw_buffers, const std::array<Word, 4>& channels);
inline Word position_bit(const GlCall&, Word position) { return position < 8 ? Word{1} << position : 0; }
inline void set_depth_mask(const GlCall& call, bool writes) { call.state.switches.depth_mask = writes; }
inline void set_depth_function(const GlCall& call, Word function) {
    constexpr Word never = 0x0200, always = 0x0207;
    call.state.switches.depth_compares = function != never && function != always;
}
// `face` is GL_FRONT, GL_BACK, or anything else for both.
void set_stencil_mask(const GlCall& call, Word face, Word mask);
void set_stencil_operations(const GlCall& call, Word face, const std::array<Word, 3>& operations);
inline void set_viewport(const GlCall& call, const std::optional<Region>& area) { call.state.switches.viewport = area; }
inline void set_scissor(const GlCall& call, const std::optional<Region>& area) { call.state.switches.scissor = area; }

inline void set_scissor_at(const GlCall& call, Word index, const Region& area) {
    set_scissor(call, index == 0 ? std::optional(area) : std::nullopt);
}

inline void give_select_buffer(const GlCall& call) { call.state.drawing.has_select_buffer = true; }
inline void give_feedback_buffer(const GlCall& call) { call.state.drawing.has_feedback_buffer = true; }
void set_render_mode(const GlCall& call, Word mode);

}  // namespace sharecheck
