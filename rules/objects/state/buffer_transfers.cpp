#include "rules/objects/state/buffer_transfers.hpp"

#include "rules/objects/state/fences.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

constexpr Word map_read = 1, map_write = 2, map_invalidate_buffer = 8, map_flush_explicit = 0x10, map_persistent = 0x40,
               map_coherent = 0x80;

[[gnu::always_inline]] inline void touch_buffer(const GlCall& call, const BufferPart& part, Mode mode) {
    check_not_lost(call);
    Command command(call, Command::immediate);
    command.touch(part, mode);
    command.finish();
}

// The driver refuses a range that juts out.
bool fits(const Buffer* buffer, const Bytes& bytes) {
    return !buffer || bytes.size == Bytes::rest || bytes.offset + bytes.size <= buffer->size;
}

// A driver may give a buffer whose contents are thrown away new memory, unless its store is for good.
void discard_contents(Command& command, Buffer& buffer) {
    command.touch(BufferPart{&buffer, {.certainty = Certainty::possible}},
                  buffer.is_immutable ? Mode::write : Mode::replace);
}

// What goes through a persistent mapping, and when, cannot be seen.
bool maps_to_read(Word bits) { return (bits & map_read) && !(bits & map_persistent); }

}  // namespace

void new_buffer_store(const GlCall& call, Buffer* buffer, Word size, bool immutable) {
    if (!buffer || buffer->is_immutable || static_cast<std::int64_t>(size) < 0) return;
    buffer->is_immutable = immutable;
    buffer->placeholder = false;
    buffer->size = size;
    buffer->mapping.end();
    touch_buffer(call, {buffer}, Mode::replace);
}

void fill_buffer(const GlCall& call, Buffer* buffer, const Bytes& bytes) {
    if (fits(buffer, bytes)) touch_buffer(call, {buffer, bytes, BufferPart::fails_on_overlap}, Mode::write);
}

void invalidate_buffer(const GlCall& call, Buffer* buffer) {
    Command command(call);
    if (buffer && !command.finds_mapped(*buffer)) discard_contents(command, *buffer);
    command.finish();
}

void copy_buffer(const GlCall& call, Buffer* source, const Bytes& from, Buffer* target, const Bytes& to) {
    check_not_lost(call);
    if (!fits(source, from) || !fits(target, to)) return;
    Command command(call);
    command.read(BufferPart{source, from});
    command.write(BufferPart{target, to});
    command.finish();
}

void download_buffer(const GlCall& call, Buffer* buffer, const Bytes& bytes) {
    if (fits(buffer, bytes)) touch_buffer(call, {buffer, bytes}, Mode::read);
}

void deliver_query(const GlCall& call, Word address, Word size) {
    if (Buffer* buffer = bound_buffer(call.state, BufferTarget::query))
        fill_buffer(call, buffer, {address, size});
    else
        end_read_back(call);
}

Word access_bits(const GlCall&, Word access) {
    constexpr Word read_only = 0x88B8, write_only = 0x88B9;
    return access == read_only ? map_read : access == write_only ? map_write : map_read | map_write;
}

// Which bytes of a mapping the program touches, we cannot see.
void start_mapping(const GlCall& call, Buffer* buffer, const Bytes& bytes, Word bits) {
    if (!buffer) return;
    Command command(call, Command::immediate);
    if (!command.has_store(*buffer) || command.finds_mapped(*buffer)) {
        command.finish();
        return;
    }
    if (maps_to_read(bits)) command.read(BufferPart{buffer, bytes.at_most(Certainty::possible)});
    if (bits & map_invalidate_buffer) discard_contents(command, *buffer);
    command.finish();
}

void note_mapping(const GlCall& call, Buffer* buffer, const Bytes& bytes, Word bits, Word pointer) {
    if (maps_to_read(bits)) end_read_back(call);
    if (!buffer || !pointer) return;
    const bool writes_freely = (bits & map_write) && !(bits & map_flush_explicit);
    if ((bits & map_persistent) && (writes_freely || (bits & (map_read | map_coherent))))
        note_unseen(call, Unseen::persistent_mapping);
    buffer->mapping.start(call.site(), bytes, bits & map_persistent ? ContextId{} : call.state.context.id);
    buffer->mapping.writes_at_end = writes_freely && !(bits & map_persistent);
}

// The program may have waited for a fence while it had the pointer, so this is when the bytes count as written.
void flush_mapping(const GlCall& call, Buffer* buffer, Word offset, Word size) {
    if (buffer)
        touch_buffer(call, {buffer, {buffer->mapping.offset + offset, size, Certainty::possible}, BufferPart::works},
                     Mode::write);
}

void unmap_buffer(const GlCall& call, Buffer* buffer) {
    if (!buffer) return;
    if (buffer->mapping.writes_at_end) flush_mapping(call, buffer, 0, buffer->mapping.size);
    buffer->mapping.end();
}

}  // namespace sharecheck
