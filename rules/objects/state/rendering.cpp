#include "rules/objects/state/rendering.hpp"

#include <cmath>

namespace sharecheck {
namespace {

constexpr unsigned all_draw_buffers = 0xFF;

// Some attachments of a framebuffer, and an area in them.
struct Attachments {
    Word buffers = 0;
    unsigned draw_buffers = all_draw_buffers;  // A set of positions in the framebuffer's list.
    std::optional<Region> area = everywhere;   // Empty when it is unknown.
    Certainty certainty = Certainty::all;
};

std::uint64_t slots_for(Word buffers, std::uint32_t colour_slots) {
    return (buffers & colour_buffer_bit ? colour_slots : 0) |
           (buffers & depth_buffer_bit ? 1U << Framebuffer::depth_slot : 0) |
           (buffers & stencil_buffer_bit ? 1U << Framebuffer::stencil_slot : 0);
}

// Depth and stencil may lie in one image, of which whoever reads it most likely wants the depth.
Certainty certainty_at(unsigned slot, Certainty certainty) {
    return slot == Framebuffer::stencil_slot ? Certainty::possible : certainty;
}

void report_dead_surface(const GlCall& call, const DeadSurface& surface, std::string_view verb) {
    Locked locked(call);
    if (surface.is_news)
        locked.report
            .add(Rule::render_to_destroyed_surface, "{} in {} {} {}, which is gone", call.function, call.state.context,
                 verb, surface.name)
            .related("destroyed here", surface.death)
            .after_end_of(surface.name, surface.death);
}

void touch_draw_buffers(Command& command, Framebuffer& framebuffer, const Attachments& part, Mode mode) {
    const Switches& switches = command.call.state.switches;
    const std::optional<Region> scissor = switches.scissor_test ? switches.scissor : everywhere;
    const Region area = part.area.value_or(everywhere) & scissor.value_or(everywhere);
    const Certainty certainty = part.area && scissor ? part.certainty : Certainty::possible;
    framebuffer.attachments.each(
        [&](unsigned slot, ImageObject& image) {
            const Region range = area & framebuffer.attachments.parts[slot].get().region();
            command.touch(ImagePart{&image, range, certainty_at(slot, certainty)}, mode);
        },
        slots_for(part.buffers, draw_slots(framebuffer, part.draw_buffers)));
}

void write_target(Command& command, Target target, const Attachments& part) {
    SurfaceState& surfaces = command.call.state.surfaces;
    if (target.is_surface) {
        command.touch_surface(Mode::write);
        surfaces.unflushed_drawing = !surfaces.draw.is_dead;
        if (surfaces.draw.is_dead) report_dead_surface(command.call, surfaces.draw, "draws to");
    }
    if (target.object && command.has_store(*target.object))
        touch_draw_buffers(command, *target.object, part, Mode::write);
}

void write_masked(Command& command, Target target, Attachments part) {
    const Switches& switches = command.call.state.switches;
    if (switches.discard) return;
    part.draw_buffers &= switches.some_channels;
    if ((part.buffers & colour_buffer_bit) && (part.draw_buffers & ~switches.all_channels))
        part.certainty = Certainty::possible;
    if (!switches.depth_mask) part.buffers &= ~depth_buffer_bit;
    if (!switches.stencil.unmasked) part.buffers &= ~stencil_buffer_bit;
    write_target(command, target, part);
}

void clear_target(const GlCall& call, Target target, const Attachments& part) {
    check_not_lost(call);
    if (call.state.drawing.special_render_mode) return;
    Command command(call, Command::queued, if_rendered(call.state));
    write_masked(command, target, part);
    command.finish();
}

// The buffers that a framebuffer object has, with these colour slots. A surface may have any.
Word buffers_in(Target target, std::uint32_t colour_slots) {
    if (!target.object) return ~Word{0};
    Word buffers = 0;
    for (const Word buffer : {colour_buffer_bit, depth_buffer_bit, stencil_buffer_bit})
        target.object->attachments.each([&](unsigned, const ImageObject&) { buffers |= buffer; },
                                        slots_for(buffer, colour_slots));
    return buffers;
}

// The pixels that a blit may write: those in the scissor box and in each attachment.
Region writable_area(const Switches& switches, Target target) {
    Region area = switches.scissor_test ? switches.scissor.value_or(everywhere) : everywhere;
    if (!target.object) return area;
    target.object->attachments.each([&](unsigned slot, const ImageObject& image) {
        const Region::Point size = image.size_at(target.object->attachments.parts[slot].get().level);
        area = area & Region{.end = {size[Region::x], size[Region::y], Region::unbounded, Region::unbounded}};
    });
    return area;
}

struct BlitAreas {
    Region read = everywhere, written = everywhere;
    bool is_scaled = false;
};

// What is cut from the target is not read from the source either.
BlitAreas areas_of(const Corners& from, const Corners& to, const Region& writable) {
    const auto at = [](Word value) { return static_cast<double>(static_cast<std::int64_t>(value)); };
    const auto pixel = [](double value) {
        return static_cast<std::uint32_t>(std::clamp<double>(value, 0, Region::unbounded));
    };
    BlitAreas areas;
    for (const Region::Axis axis : {Region::x, Region::y}) {
        const double source = at(from[axis]), target = at(to[axis]), far = at(to[axis + 2]);
        const std::uint32_t low = std::max(pixel(std::min(target, far)), writable.start[axis]),
                            high = std::min(pixel(std::max(target, far)), writable.end[axis]);
        if (low >= high) return {{}, {}};
        const double scale = (at(from[axis + 2]) - source) / (far - target);
        const double one = source + (low - target) * scale, other = source + (high - target) * scale;
        areas.written = areas.written.between(axis, low, high);
        areas.read =
            areas.read.between(axis, pixel(std::floor(std::min(one, other))), pixel(std::ceil(std::max(one, other))));
        areas.is_scaled |= std::abs(scale) != 1;
    }
    return areas;
}

}  // namespace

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

// Which pixels a draw covers, if any, is up to its geometry.
void rasterise(Command& command, bool reads, bool ignores_viewport) {
    const GlState& state = command.call.state;
    const Switches& switches = state.switches;
    if (state.drawing.special_render_mode || switches.discard) return;
    const Target target = state.draw_framebuffer.get();
    if (!target.object) return write_target(command, target, {});

    const std::optional<Region> area = ignores_viewport ? everywhere : switches.viewport;
    const auto buffers_with = [](bool depth, bool stencil) {
        return colour_buffer_bit | (depth ? depth_buffer_bit : 0) | (stencil ? stencil_buffer_bit : 0);
    };
    const Word read = buffers_with(switches.depth_test && switches.depth_compares, switches.stencil_test);
    const unsigned blended = (switches.logic_operation ? all_draw_buffers : switches.blending) & switches.some_channels;
    if (reads && (blended || read != colour_buffer_bit))
        touch_draw_buffers(command, *target.object, {read, blended, area, Certainty::possible}, Mode::read);
    const bool changes_stencil = switches.stencil_test && (switches.stencil.unmasked & switches.stencil.operating);
    write_masked(command, target,
                 {buffers_with(switches.depth_test, changes_stencil), all_draw_buffers, area, Certainty::possible});
}

void read_framebuffer(Command& command, Target source, const Region& area, Word buffers, Certainty certainty) {
    const SurfaceState& surfaces = command.call.state.surfaces;
    if (source.is_surface) command.touch_surface(Mode::read);
    if (source.is_surface && surfaces.read.is_dead) report_dead_surface(command.call, surfaces.read, "reads from");
    if (!source.object || area.empty() || !command.has_store(*source.object)) return;
    const auto& attachments = source.object->attachments;
    attachments.each(
        [&](unsigned slot, ImageObject& image) {
            Slice slice = attachments.parts[slot];
            slice.layers = 1;  // A read takes only the first.
            command.read(ImagePart{&image, area & slice.region(), certainty_at(slot, certainty)});
        },
        slots_for(buffers, source.object->read_buffers));
}

void clear(const GlCall& call, Word buffers) { clear_target(call, for_drawing(call), {buffers}); }

void clear_buffer(const GlCall& call, Target target, Word buffer, Word draw_buffer) {
    clear_target(call, target, {buffers_of(buffer), draw_buffer < Framebuffer::colour_slots ? 1U << draw_buffer : 0});
}

void blit(const GlCall& call, Target source, const Corners& from, Target target, const Corners& to, Word buffers) {
    check_not_lost(call);
    const Switches& switches = call.state.switches;
    // OpenGL 4.6, 18.3.1: a buffer that one side lacks is left out.
    buffers &= buffers_in(source, source.object ? source.object->read_buffers.get() : 0) &
               buffers_in(target, target.object ? draw_slots(*target.object, all_draw_buffers) : 0);
    const BlitAreas areas = areas_of(from, to, writable_area(switches, target));
    Command command(call, Command::queued, if_rendered(call.state));
    if (switches.scissor_test && !switches.scissor) command.limit_to(Certainty::possible);
    // We know neither the size of a surface, nor whether it has depth or stencil.
    const Word sure = source.object && target.object ? buffers : buffers & colour_buffer_bit;
    read_framebuffer(command, source, areas.read, sure,
                     areas.is_scaled || !target.object ? Certainty::somewhere : Certainty::all);
    if (sure != buffers) read_framebuffer(command, source, areas.read, buffers & ~sure, Certainty::possible);
    write_target(command, target, {.buffers = sure, .area = areas.written});
    if (sure != buffers)
        write_target(command, target, {buffers & ~sure, all_draw_buffers, areas.written, Certainty::possible});
    command.finish();
}

void invalidate_attachments(const GlCall& call, Framebuffer* framebuffer, Names attachments, const Region& area) {
    if (!framebuffer) return;
    Command command(call);
    for (const Word attachment : attachments)
        framebuffer->attachments.each(
            [&](unsigned slot, ImageObject& image) {
                command.write(
                    ImagePart{&image, area & framebuffer->attachments.parts[slot].get().region(), Certainty::possible});
            },
            slots_of(attachment));
    command.finish();
}

void copy_pixels(const GlCall& call, const Region& area, Word type) {
    check_not_lost(call);
    Command command(call, Command::queued, Certainty::possible);
    read_framebuffer(command, for_reading(call), area, buffers_of(type));
    rasterise(command, true, true);
    command.finish();
}

}  // namespace sharecheck
