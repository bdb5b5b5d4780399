// Giving a texture or a renderbuffer a store that has another name: an original's, a buffer's or an EGLImage's.
#pragma once

#include "rules/objects/state/bindings.hpp"

namespace sharecheck {

// The verbs of calls/gl.txt, for the thread that has the context current.
void make_view(const GlCall& call, Texture* view, Word target, Texture* original, Slice slice);
void set_texture_buffer(const GlCall& call, Texture* texture, Buffer* buffer, const Bytes& range);
void target_egl_image(const GlCall& call, ImageObject* sibling, Word image);
// Its contents come from outside GL, as from a memory object.
void make_external(const GlCall& call, ImageObject* image);
void make_external(const GlCall& call, Buffer* buffer, Word size);

// These need the process's lock.
// glXBindTexImageEXT and its kind, which do not say which target they mean.
void attach_surface_image(GlState& state);
// Gives the image the store of the texture or renderbuffer `name`, and returns false if `owner` has none.
bool export_to_image(GlState& owner, Kind kind, Word name, Slice slice, EglImage& image);

}  // namespace sharecheck
