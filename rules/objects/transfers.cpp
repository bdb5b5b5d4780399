#include "rules/objects/transfers.hpp"

namespace sharecheck {
namespace {

std::uint64_t slots_for(Word buffers, std::uint32_t colour_slots) {
    return (buffers & colour_buffer_bit ? colour_slots : 0) |
           (buffers & depth_buffer_bit ? 1U << Container::depth_slot : 0) |
           (buffers & stencil_buffer_bit ? 1U << Container::stencil_slot : 0);
}

// Takes both the formats of glReadPixels and the buffer names of glClearBuffer.
Word buffers_of(Word format) {
    switch (format) {
        case 0x1801:
        case 0x1902: return depth_buffer_bit;
        case 0x1802:
        case 0x1901: return stencil_buffer_bit;
        case 0x84F9: return depth_buffer_bit | stencil_buffer_bit;
        default: return colour_buffer_bit;
    }
}

void report_dead_surface(const GlCall& call, bool reading) {
    Locked locked(call);
    Context& context = call.state.context;
    const Binding* binding = context.binding_of(*call.state.thread);
    if (!binding || context.destroyed) return;
    const Surface* surface = (reading ? binding->read : binding->draw).get();
    if (const std::optional<Site> death = death_of(surface))
        locked.report
            .add(Rule::render_to_destroyed_surface, "{} in {} {} {}, which is gone", call.function, context,
                 reading ? "reads from" : "draws to", surface->pbuffer ? *surface->pbuffer : *surface)
            .related("destroyed here", death);
}

void write(const GlCall& call, Framebuffer target, Word buffers, const Region& area) {
    GlState& state = call.state;
    if (target.is_surface) {
        state.unflushed_drawing = !state.draw_surface_dead;
        if (state.draw_surface_dead) report_dead_surface(call, false);
    } else if (target.object) {
        use(call, target.object);  // Only a framebuffer that a bind created empty is ever suspect.
        const Container& attached = *target.object->container;
        const Region reached = state.switches.scissor_test ? area & state.switches.scissor : area;
        attached.slots.each(
            [&](unsigned, Object& image) {
                change(call, {&image, reached, Write::somewhere});
            },
            slots_for(buffers, attached.draw_buffers));
    }
}

void read(const GlCall& call, Framebuffer source, Word buffers) {
    check_not_lost(call);
    if (source.is_surface && call.state.read_surface_dead) report_dead_surface(call, true);
    if (!source.object) return;
    Hazard hazard(call);
    hazard.consider(source.object);
    const Container& attached = *source.object->container;
    attached.slots.each([&](unsigned, Object& image) { hazard.consider(&image); },
                        slots_for(buffers, attached.read_buffers));
    hazard.report();
}

void write_masked(const GlCall& call, Framebuffer target, Word buffers, const Region& area) {
    const Switches& switches = call.state.switches;
    if (switches.discard) return;
    write(call, target,
          buffers & ~(switches.colour_mask ? 0 : colour_buffer_bit) & ~(switches.depth_mask ? 0 : depth_buffer_bit),
          area);
}

// How many bytes the pixels take depends on state that is not worth following, so only the first is sure.
void pack_or_read_back(const GlCall& call, Word address) {
    Object* pack = bound_buffer(call.state, BufferTarget::pack);
    if (!pack) return read_back(call);
    pack->contents.fill_unseen();
    change(call, part(call, pack, range(call, address, 1)));
}

void detach_from_group(Object& object) {
    object.external = true;
    object.stray = false;
    object.acquired = Object::all_contexts;
}

}  // namespace

void upload(const GlCall& call, const Part& target) {
    use(call, bound_buffer(call.state, BufferTarget::unpack));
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

void set_texture_buffer(const GlCall& call, Object* texture, Object* buffer) {
    acquire(call.state, buffer);
    if (texture) texture->buffer.set(buffer);
    fill(call, texture);
}

void generate_mipmap(const GlCall& call, Object* texture) { copy(call, texture, texture); }

void read_back(const GlCall& call) {
    const Locked locked(call);
    call.state.progress.flush();
}

void download(const GlCall& call, const Part& source, Word address) {
    use(call, source);
    check_not_lost(call);
    pack_or_read_back(call, address);
}

void copy(const GlCall& call, const Part& source, const Part& target) {
    use(call, source);
    fill(call, target);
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

Framebuffer for_drawing(const GlCall& call) {
    return {bound_object(call, Kind::framebuffer), call.state.draws_to_surface};
}
Framebuffer for_reading(const GlCall& call) {
    return {call.state.read_framebuffer.get(), call.state.reads_from_surface};
}

Framebuffer framebuffer_named(const GlCall& call, Word name) {
    Object* object = named(call, Kind::framebuffer, name);
    if (object) acquire_contents(call.state, *object->container);
    return {object, name == 0};
}

void render(const GlCall& call, Word buffers, const Region& area) {
    write_masked(call, for_drawing(call), buffers, area);
}

void clear_buffer(const GlCall& call, Framebuffer target, Word buffer) {
    check_not_lost(call);
    // Of several draw buffers it clears one, and we do not keep their order.
    if (target.object && buffers_of(buffer) == colour_buffer_bit &&
        !std::has_single_bit(target.object->container->draw_buffers.get()))
        return;
    write_masked(call, target, buffers_of(buffer), one_layer);
}

void blit(const GlCall& call, Framebuffer source, Framebuffer target, Word buffers, const Region& area) {
    read(call, source, buffers);
    write(call, target, buffers, area);
}

void read_pixels(const GlCall& call, Word format, Word address) {
    read(call, for_reading(call), buffers_of(format));
    pack_or_read_back(call, address);
    if (call.state.reads_from_surface && !bound_buffer(call.state, BufferTarget::pack))
        call.state.unflushed_drawing = false;
}

void copy_to_texture(const GlCall& call, const Part& target) {
    read(call, for_reading(call), colour_buffer_bit);
    change(call, target);
}

}  // namespace sharecheck
