#include "rules/objects/rendering.hpp"

namespace sharecheck {
namespace {

constexpr unsigned all_draw_buffers = 0xFF;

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

std::uint64_t slots_for(Word buffers, std::uint32_t colour_slots) {
    return (buffers & colour_buffer_bit ? colour_slots : 0) |
           (buffers & depth_buffer_bit ? 1U << Container::depth_slot : 0) |
           (buffers & stencil_buffer_bit ? 1U << Container::stencil_slot : 0);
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

struct Output {
    Word buffers;
    unsigned draw_buffers = all_draw_buffers;  // A set of positions in the framebuffer's list.
    std::optional<Region> area = everywhere;   // Empty when it is unknown.
    Write write = Write::exactly;
};

void write(const GlCall& call, Framebuffer target, const Output& output) {
    GlState& state = call.state;
    if (target.is_surface) {
        state.unflushed_drawing = !state.draw_surface_dead;
        if (state.draw_surface_dead) report_dead_surface(call, false);
    }
    if (!target.object) return;
    use(call, target.object);  // Only a framebuffer that a bind created empty is ever suspect.
    const std::optional<Region> scissor = state.switches.scissor_test ? state.switches.scissor : everywhere;
    const Region area = output.area.value_or(everywhere) & scissor.value_or(everywhere);
    if (area.empty()) return;
    const Container& attached = *target.object->container;
    attached.slots.each(
        [&](unsigned slot, Object& image) {
            // Whoever reads a texture of both depth and stencil most likely reads its depth.
            const bool is_sure = output.area && scissor && slot != Container::stencil_slot;
            change(call, {&image, area & attached.views[slot].get().region(), is_sure ? output.write : Write::perhaps});
        },
        slots_for(output.buffers, draw_slots(attached, output.draw_buffers)));
}

void write_masked(const GlCall& call, Framebuffer target, Output output) {
    const Switches& switches = call.state.switches;
    if (switches.discard) return;
    output.draw_buffers &= switches.colour_masks;
    if (!switches.depth_mask) output.buffers &= ~depth_buffer_bit;
    write(call, target, output);
}

void read(const GlCall& call, Framebuffer source, const Region& area, Word buffers) {
    check_not_lost(call);
    if (source.is_surface && call.state.read_surface_dead) report_dead_surface(call, true);
    if (!source.object || area.empty()) return;
    Hazard hazard(call);
    hazard.consider(source.object);
    const Container& attached = *source.object->container;
    attached.slots.each(
        [&](unsigned slot, Object& image) {
            View view = attached.views[slot];
            if (view.layer == View::all_layers) view.layer = 0;  // The only one that a read takes.
            hazard.consider(
                image, [&] { return slot == Container::stencil_slot ? Reach::maybe : Reach::yes; },
                area & view.region());
        },
        slots_for(buffers, attached.read_buffers));
    hazard.report();
}

}  // namespace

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

void consider_depth_test(const GlCall& call, Hazard& hazard) {
    const Switches& switches = call.state.switches;
    const Object* framebuffer = for_drawing(call).object;
    if (!framebuffer || !switches.depth_test || switches.discard || call.state.special_render_mode) return;
    const Container& attached = *framebuffer->container;
    if (Object* depth = attached.slots[Container::depth_slot])
        hazard.consider(*depth, [&] { return reach_of(attached.views[Container::depth_slot]); });
}

void rasterise(const GlCall& call) {
    const Switches& switches = call.state.switches;
    if (call.state.special_render_mode) return;
    // Whether the stencil test writes depends on state that is not worth following, so only a clear counts.
    write_masked(call, for_drawing(call),
                 {.buffers = switches.depth_test ? colour_buffer_bit | depth_buffer_bit : colour_buffer_bit,
                  .area = switches.viewport,
                  .write = Write::somewhere});
}

void clear(const GlCall& call, Word buffers) {
    check_not_lost(call);
    write_masked(call, for_drawing(call), {buffers});
}

void clear_buffer(const GlCall& call, Framebuffer target, Word buffer, Word draw_buffer) {
    check_not_lost(call);
    write_masked(call, target, {buffers_of(buffer), draw_buffer < Container::colour_slots ? 1U << draw_buffer : 0});
}

void blit(const GlCall& call, Framebuffer source, const Region& from, Framebuffer target, const Region& to,
          Word buffers) {
    read(call, source, from, buffers);
    write(call, target, {.buffers = buffers, .area = to});
}

void read_pixels(const GlCall& call, const Region& area, Word format) {
    read(call, for_reading(call), area, buffers_of(format));
    if (call.state.reads_from_surface && !bound_buffer(call.state, BufferTarget::pack))
        call.state.unflushed_drawing = false;
}

void copy_to_texture(const GlCall& call, const Region& area, const Part& target) {
    const bool takes_depth = target.object && target.object->texels == Texels::depth;
    read(call, for_reading(call), area, takes_depth ? depth_buffer_bit : colour_buffer_bit);
    change(call, target);
}

}  // namespace sharecheck
