// Reading and writing a framebuffer's attachments: draws, clears, blits and read-backs.
// For the thread that has the context current.
#pragma once

#include "rules/objects/containers.hpp"

namespace sharecheck {

inline constexpr Word depth_buffer_bit = 0x100, stencil_buffer_bit = 0x400, colour_buffer_bit = 0x4000;

// A framebuffer object, the surface, or neither when the name means nothing to us.
struct Framebuffer {
    Object* object = nullptr;
    bool is_surface = false;
};
Framebuffer for_drawing(const GlCall& call);
Framebuffer for_reading(const GlCall& call);
Framebuffer framebuffer_named(const GlCall& call, Word name);

// What a draw's fragments read of the draw framebuffer, and what they write.
void consider_depth_test(const GlCall& call, Hazard& hazard);
void rasterise(const GlCall& call);

void clear(const GlCall& call, Word buffers);
// `buffer` is GL_COLOR, GL_DEPTH or the like.
void clear_buffer(const GlCall& call, Framebuffer target, Word buffer, Word draw_buffer);
void blit(const GlCall& call, Framebuffer source, const Region& from, Framebuffer target, const Region& to,
          Word buffers);
void read_pixels(const GlCall& call, const Region& area, Word format);
void copy_to_texture(const GlCall& call, const Region& area, const Part& target);

}  // namespace sharecheck
