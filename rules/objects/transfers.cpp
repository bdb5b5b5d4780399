#include "rules/objects/transfers.hpp"

namespace sharecheck {
namespace {

// For a write whose size is not worth following. Only its start is sure.
void fill_from(const GlCall& call, Object* object, Region start) {
    change(call, {object, everywhere, Write::perhaps});
    for (std::size_t axis = 0; axis < Region::axes; ++axis) start.end[axis] = start.start[axis] + 1;
    fill(call, part(call, object, start));
}

void write_or_read_back(const GlCall& call, BufferTarget target, Word address) {
    if (Object* buffer = bound_buffer(call.state, target))
        fill_from(call, buffer, byte_at(to_offset(address)));
    else
        read_back(call);
}

void detach_from_group(Object& object) {
    object.external = true;
    object.stray = false;
    object.acquired = Object::all_contexts;
}

}  // namespace

void unpack(const GlCall& call, Word address) {
    use(call, part(call, bound_buffer(call.state, BufferTarget::unpack), byte_at(to_offset(address))));
}

void upload(const GlCall& call, Word address, const Part& target) {
    unpack(call, address);
    fill(call, target);
}

void set_border(const GlCall& call, Object* texture, Word border) {
    // Only a compatibility context accepts one.
    if (texture && (!border || call.state.context.profile() == Profile::compatibility)) texture->bordered = border != 0;
}

void make_external(const GlCall&, Object* object) {
    if (object) detach_from_group(*object);
}

void attach_surface_image(GlState& state) {
    if (state.switches.unit < texture_units)
        state.textures[state.switches.unit].each([](unsigned, Object& texture) { detach_from_group(texture); });
}

void make_view(const GlCall& call, Object* texture, Word target) {
    if (texture) texture->target = texture_target(target);
    fill(call, new_store(call, texture, everywhere, true));
}

void set_texture_buffer(const GlCall& call, Object* texture, Object* buffer, bool in_part) {
    acquire(call.state, buffer);
    if (!texture) return;
    texture->buffer.set(buffer);
    texture->has_buffer_range = in_part;
    fill(call, texture);
}

void generate_mipmap(const GlCall& call, Object* texture) {
    copy(call, part(call, texture, View{}.region()), {texture, everywhere, Write::mipmaps});
}

void read_back(const GlCall& call) {
    const Locked locked(call);
    call.state.progress.flush();
}

void download(const GlCall& call, const Part& source) {
    use(call, source);
    check_not_lost(call);
}

void pack(const GlCall& call, Word address) { write_or_read_back(call, BufferTarget::pack, address); }
void deliver_query(const GlCall& call, Word address) { write_or_read_back(call, BufferTarget::query, address); }

void copy(const GlCall& call, const Part& source, const Part& target) {
    use(call, source);
    fill(call, target);
}

void copy_image(const GlCall& call, const Part& source, const Part& target) {
    const auto is_compressed = [](const Object* image) { return image && image->texels == Texels::compressed; };
    if (is_compressed(source.object) == is_compressed(target.object) || target.region.empty())
        return copy(call, source, target);
    // The size is the source's, and a block of one is a texel of the other.
    use(call, source);
    fill_from(call, target.object, target.region);
}

Object* image_named(const GlCall& call, Word target, Word name) {
    constexpr Word renderbuffer = 0x8D41;
    return direct(call, named(call, target == renderbuffer ? Kind::renderbuffer : Kind::texture, name));
}

void map_buffer(const GlCall& call, Object* buffer, Word access) {
    constexpr Word read_only = 0x88B8, write_only = 0x88B9;
    map_buffer_range(call, buffer, 0, Region::unbounded, access == read_only ? 1 : access == write_only ? 2 : 3);
}

void map_buffer_range(const GlCall& call, Object* buffer, Word offset, Word size, Word access_bits) {
    constexpr Word read_bit = 1, write_bit = 2, flush_explicit_bit = 0x10, persistent_bit = 0x40;
    if (!buffer) return;
    if (buffer->stray) return use(call, buffer);
    // What goes through a persistent mapping, and when, cannot be seen.
    if ((access_bits & read_bit) && !(access_bits & persistent_bit)) {
        use(call, part(call, buffer, range(call, offset, size)));
        read_back(call);
    }
    if ((access_bits & write_bit) && (access_bits & persistent_bit)) buffer->contents.fill_unseen();
    buffer->mapping_offset = offset;
    buffer->mapping_size = size;
    buffer->mapped_to_write = (access_bits & write_bit) && !(access_bits & (flush_explicit_bit | persistent_bit));
}

void flush_mapping(const GlCall& call, Object* buffer, Word offset, Word size) {
    if (buffer) fill(call, part(call, buffer, range(call, buffer->mapping_offset + offset, size)));
}

void unmap_buffer(const GlCall& call, Object* buffer) {
    if (!buffer || !buffer->mapped_to_write) return;
    buffer->mapped_to_write = false;
    flush_mapping(call, buffer, 0, buffer->mapping_size);
}

}  // namespace sharecheck
