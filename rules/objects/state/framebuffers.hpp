// Binding framebuffers, attaching to them, and choosing their draw and read buffers.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/bindings.hpp"

namespace sharecheck {

void bind_framebuffer(const GlCall& call, Word target, Word name);
// glBindFramebufferEXT, whose framebuffers the whole share group sees.
void bind_shared_framebuffer(const GlCall& call, Word target, Word name);

inline Target for_drawing(const GlCall& call) { return call.state.draw_framebuffer.get(); }
inline Target for_reading(const GlCall& call) { return call.state.read_framebuffer.get(); }
Framebuffer* bound_framebuffer(const GlCall& call, Word target);
Target framebuffer_named(const GlCall& call, Word name);

// The set of slots that GL_COLOR_ATTACHMENT0, GL_DEPTH_STENCIL_ATTACHMENT or the like names.
std::uint32_t slots_of(Word attachment);
void attach_image(const GlCall& call, Framebuffer* framebuffer, Word attachment, ImageObject* image,
                  Slice slice = {0, 1});
void set_draw_buffers(const GlCall& call, Framebuffer* framebuffer, Names buffers);
// glDrawBuffers, which a display list records with its array.
void set_bound_draw_buffers(const GlCall& call, Names buffers);
void set_draw_buffer(const GlCall& call, Framebuffer* framebuffer, Word buffer);
void set_read_buffer(const GlCall& call, Framebuffer* framebuffer, Word buffer);
// The colour slots that these positions in the list of draw buffers name.
std::uint32_t draw_slots(const Framebuffer& framebuffer, unsigned positions);

}  // namespace sharecheck
