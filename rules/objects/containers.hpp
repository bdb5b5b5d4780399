// Framebuffers, vertex arrays and transform feedback objects: binding them and what is attached to them.
// For the thread that has the context current. A null Container stands for one that we do not know.
#pragma once

#include "rules/objects/bindings.hpp"

namespace sharecheck {

// Binding a container counts as binding its contents.
void acquire_contents(const GlState& state, const Container& container);
// Of a vertex array, pipeline or transform feedback object.
void bind_container(const GlCall& call, Kind kind, Word name);
void attach(const GlCall& call, Container* container, Word slot, Object* object);

void bind_framebuffer(const GlCall& call, Word target, Word name);
// glBindFramebufferEXT, whose framebuffers the whole share group sees.
void bind_shared_framebuffer(const GlCall& call, Word target, Word name);
Object* bound_framebuffer(const GlCall& call, Word target);
void attach_image(const GlCall& call, Object* framebuffer, Word attachment, Object* image, View view = {});
void set_draw_buffers(const GlCall& call, Object* framebuffer, Names buffers);
void set_draw_buffer(const GlCall& call, Object* framebuffer, Word buffer);
void set_read_buffer(const GlCall& call, Object* framebuffer, Word buffer);
// The colour slots that these positions in the list of draw buffers name.
std::uint32_t draw_slots(const Container& framebuffer, unsigned positions);

inline Container* current_arrays(const GlCall& call) { return &call.state.vertex_array(); }
// Name 0 is the default object.
Container* arrays_named(const GlCall& call, Word name);
Container* feedback_named(const GlCall& call, Word name);
void bind_vertex_buffer(const GlCall& call, Container* arrays, Word binding, Object* buffer,
                        Offset offset = unknown_offset);
void bind_vertex_buffers(const GlCall& call, Container* arrays, Word first, Word count, Names names);
void set_attribute_binding(const GlCall& call, Container* arrays, Word attribute, Word binding);
void point_attribute(const GlCall& call, Word attribute, Word offset);
void enable_attribute(const GlCall& call, Container* arrays, Word attribute, bool on);
// `array` is GL_VERTEX_ARRAY, GL_NORMAL_ARRAY or the like.
void point_array(const GlCall& call, Word array, Word offset);
void enable_array(const GlCall& call, Word array, bool on);
inline void set_client_texture(const GlCall& call, Word unit) {
    call.state.client_unit = static_cast<std::uint32_t>(unit_index(call, unit));
}
// For calls that set up arrays in ways that we do not follow.
void forget_arrays(const GlCall& call, Container* arrays);
// The slots that feed the enabled arrays `among` the generic attributes and the fixed-function arrays.
std::uint64_t enabled_slots(const Container& arrays, std::uint32_t among = ~0U);

void place_feedback_buffer(Container& feedback, Word index, Object* buffer, const Region& range);
void attach_feedback_buffer(const GlCall& call, Container* feedback, Word index, Object* buffer, const Region& range);
inline void capture_vertices(const GlCall& call, bool on) { call.state.capturing_vertices = on; }

}  // namespace sharecheck
