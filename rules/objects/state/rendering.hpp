// Reading and writing a framebuffer's attachments: draws, clears, blits and read-backs.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/framebuffers.hpp"

namespace sharecheck {

inline constexpr Word depth_buffer_bit = 0x100, stencil_buffer_bit = 0x400, colour_buffer_bit = 0x4000;
// Takes both the formats of glReadPixels and the buffer names of glClearBuffer.
Word buffers_of(Word format);

// What a draw's fragments write to the draw framebuffer, and with `reads` what they read of it.
void rasterise(Command& command, bool reads, bool ignores_viewport);
void read_framebuffer(Command& command, Target source, const Region& area, Word buffers,
                      Certainty certainty = Certainty::all);

void clear(const GlCall& call, Word buffers);
// `buffer` is GL_COLOR, GL_DEPTH or the like.
void clear_buffer(const GlCall& call, Target target, Word buffer, Word draw_buffer);
// x0, y0, x1 and y1, signed and in either order.
using Corners = std::array<Word, 4>;
void blit(const GlCall& call, Target source, const Corners& from, Target target, const Corners& to, Word buffers);
void invalidate_attachments(const GlCall& call, Framebuffer* framebuffer, Names attachments, const Region& area);
// `type` is GL_COLOR, GL_DEPTH or the like.
void copy_pixels(const GlCall& call, const Region& area, Word type);

// For a command that conditional rendering may skip.
inline Certainty if_rendered(const GlState& state) {
    return state.drawing.conditional ? Certainty::possible : Certainty::all;
}
inline void render_conditionally(const GlCall& call, bool on) { call.state.drawing.conditional = on; }

}  // namespace sharecheck
