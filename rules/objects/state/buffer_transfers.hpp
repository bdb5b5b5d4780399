// Calls that move a buffer's bytes without drawing: uploads, read-backs, copies and mappings.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/bindings.hpp"

namespace sharecheck {

void new_buffer_store(const GlCall& call, Buffer* buffer, Word size, bool immutable);
// The new contents come from the program's memory, or from nowhere.
void fill_buffer(const GlCall& call, Buffer* buffer, const Bytes& bytes);
void invalidate_buffer(const GlCall& call, Buffer* buffer);
void copy_buffer(const GlCall& call, Buffer* source, const Bytes& from, Buffer* target, const Bytes& to);
void download_buffer(const GlCall& call, Buffer* buffer, const Bytes& bytes);
// The result has gone to `address`, which is an offset when a query buffer is bound.
void deliver_query(const GlCall& call, Word address, Word size);

// From glMapBuffer's access to glMapBufferRange's bits.
Word access_bits(const GlCall& call, Word access);
void start_mapping(const GlCall& call, Buffer* buffer, const Bytes& bytes, Word bits);
// When the driver has returned `pointer`.
void note_mapping(const GlCall& call, Buffer* buffer, const Bytes& bytes, Word bits, Word pointer);
void flush_mapping(const GlCall& call, Buffer* buffer, Word offset, Word size);
void unmap_buffer(const GlCall& call, Buffer* buffer);
// For a second look at a name that the same call has had checked.
inline Buffer* buffer_if_any(const GlCall& call, Word name) {
    return static_cast<Buffer*>(look_up_if_any(call, Kind::buffer, name));
}

}  // namespace sharecheck
