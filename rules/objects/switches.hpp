// The enables, masks and boxes that decide what a draw reads and writes, and the attribute stacks that save them.
// For the thread that has the context current.
#pragma once

#include "rules/objects/containers.hpp"

namespace sharecheck {

void enable(const GlCall& call, Word capability, bool on);
// The scissor test of one viewport or, with EXT_direct_state_access, a texture target of any unit.
void enable_at(const GlCall& call, Word capability, Word index, bool on);
inline void set_colour_mask(const GlCall& call, bool writes) { call.state.switches.colour_masks = writes ? 0xFF : 0; }
void set_colour_mask_at(const GlCall& call, Word draw_buffer, bool writes);
inline void set_depth_mask(const GlCall& call, bool writes) { call.state.switches.depth_mask = writes; }
inline void set_viewport(const GlCall& call, const std::optional<Region>& area) { call.state.switches.viewport = area; }
inline void set_scissor(const GlCall& call, const std::optional<Region>& area) { call.state.switches.scissor = area; }
void push_attributes(const GlCall& call, Word mask);
void pop_attributes(const GlCall& call);
void push_client_attributes(const GlCall& call, Word mask);
void pop_client_attributes(const GlCall& call);

inline void give_select_buffer(const GlCall& call) { call.state.has_select_buffer = true; }
inline void give_feedback_buffer(const GlCall& call) { call.state.has_feedback_buffer = true; }
void set_render_mode(const GlCall& call, Word mode);

}  // namespace sharecheck
