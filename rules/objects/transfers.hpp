// Calls that move contents without drawing: uploads, read-backs, copies, mapping, clears and blits.
// For the thread that has the context current.
#pragma once

#include "rules/objects/containers.hpp"

namespace sharecheck {

inline constexpr Word depth_buffer_bit = 0x100, stencil_buffer_bit = 0x400, colour_buffer_bit = 0x4000;

// A change whose new contents come from the program's memory, or from nowhere.
inline void fill(const GlCall& call, const Part& target) {
    check_not_lost(call);
    change(call, target);
}
// A change whose pixels may come from the unpack buffer.
void upload(const GlCall& call, const Part& target);
inline bool has_pixels(const GlCall& call, Word address) {
    return address || bound_buffer(call.state, BufferTarget::unpack);
}
void set_border(const GlCall& call, Object* texture, Word border);
// The contents live outside the share group, as in an EGLImage, so nothing is known of their changes.
void make_external(const GlCall& call, Object* object);
// glXBindTexImageEXT and its kind, which do not say which target they mean.
void attach_surface_image(GlState& state);
void make_view(const GlCall& call, Object* texture, Word target);
void set_texture_buffer(const GlCall& call, Object* texture, Object* buffer);
void generate_mipmap(const GlCall& call, Object* texture);

// An object that the call takes by name is as good as newly bound.
inline Object* direct(const GlCall& call, Object* object) {
    acquire(call.state, object);
    return object;
}
// A call that returns what earlier commands made cannot leave them in the queue.
void read_back(const GlCall& call);
// `address` is an offset when a pack buffer is bound.
void download(const GlCall& call, const Part& source, Word address);
void copy(const GlCall& call, const Part& source, const Part& target);
Object* image_named(const GlCall& call, Word target, Word name);
void map_buffer(const GlCall& call, Object* buffer, Word access);
void map_buffer_range(const GlCall& call, Object* buffer, Word offset, Word size, Word access_bits);
void flush_mapping(const GlCall& call, Object* buffer, Word offset, Word size);
void unmap_buffer(const GlCall& call, Object* buffer);

// A framebuffer object, the surface, or neither when the name means nothing to us.
struct Framebuffer {
    Object* object = nullptr;
    bool is_surface = false;
};
Framebuffer for_drawing(const GlCall& call);
Framebuffer for_reading(const GlCall& call);
Framebuffer framebuffer_named(const GlCall& call, Word name);

// Writes `buffers` of the draw framebuffer, as far as the masks and the scissor box let it.
void render(const GlCall& call, Word buffers, const Region& area = one_layer);
// `buffer` is GL_COLOR, GL_DEPTH or the like.
void clear_buffer(const GlCall& call, Framebuffer target, Word buffer);
void blit(const GlCall& call, Framebuffer source, Framebuffer target, Word buffers, const Region& area);
void read_pixels(const GlCall& call, Word format, Word address);
void copy_to_texture(const GlCall& call, const Part& target);

}  // namespace sharecheck
