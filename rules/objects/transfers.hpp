// Calls that move contents without drawing: uploads, read-backs, copies and mapping.
// For the thread that has the context current.
#pragma once

#include "rules/objects/containers.hpp"

namespace sharecheck {

// A change whose new contents come from the program's memory, or from nowhere.
inline void fill(const GlCall& call, const Part& target) {
    check_not_lost(call);
    change(call, target);
}
// Pixels come from `address`, which is an offset when an unpack buffer is bound.
void unpack(const GlCall& call, Word address);
void upload(const GlCall& call, Word address, const Part& target);
inline bool has_pixels(const GlCall& call, Word address) {
    return address || bound_buffer(call.state, BufferTarget::unpack);
}
void set_border(const GlCall& call, Object* texture, Word border);
// The contents live outside the share group, as in an EGLImage, so nothing is known of their changes.
void make_external(const GlCall& call, Object* object);
// glXBindTexImageEXT and its kind, which do not say which target they mean.
void attach_surface_image(GlState& state);
void make_view(const GlCall& call, Object* texture, Word target);
void set_texture_buffer(const GlCall& call, Object* texture, Object* buffer, bool in_part);
void generate_mipmap(const GlCall& call, Object* texture);

// An object that the call takes by name is as good as newly bound.
inline Object* direct(const GlCall& call, Object* object) {
    acquire(call.state, object);
    return object;
}
// A call that returns what earlier commands made cannot leave them in the queue.
void read_back(const GlCall& call);
void download(const GlCall& call, const Part& source);
// The result has gone to `address`, which is an offset when a pack or query buffer is bound.
void pack(const GlCall& call, Word address);
void deliver_query(const GlCall& call, Word address);
void copy(const GlCall& call, const Part& source, const Part& target);
void copy_image(const GlCall& call, const Part& source, const Part& target);
Object* image_named(const GlCall& call, Word target, Word name);
void map_buffer(const GlCall& call, Object* buffer, Word access);
void map_buffer_range(const GlCall& call, Object* buffer, Word offset, Word size, Word access_bits);
void flush_mapping(const GlCall& call, Object* buffer, Word offset, Word size);
void unmap_buffer(const GlCall& call, Object* buffer);

}  // namespace sharecheck
