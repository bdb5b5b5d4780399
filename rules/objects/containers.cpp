#include "rules/objects/containers.hpp"

namespace sharecheck {
namespace {

constexpr Word read_target = 0x8CA8, draw_target = 0x8CA9, colour_attachment0 = 0x8CE0;

std::uint32_t colour_slot_bit(Word attachment) {
    return attachment - colour_attachment0 < Container::colour_slots ? 1U << (attachment - colour_attachment0) : 0;
}

void place_framebuffer(GlState& state, Word target, Word name, Object* framebuffer) {
    if (framebuffer) acquire_contents(state, *framebuffer->container);
    if (target != read_target) {
        state.bound.set(number(Kind::framebuffer), framebuffer);
        state.draws_to_surface = name == 0;
    }
    if (target != draw_target) {
        state.read_framebuffer.set(framebuffer);
        state.reads_from_surface = name == 0;
    }
}

void report_mixed(const GlCall& call, Locked& locked, const Object& framebuffer) {
    if (call.state.trusted())
        locked.report
            .add(Rule::fbo_sharing_nonportable,
                 "{} of {} is bound by both glBindFramebuffer and glBindFramebufferEXT, which differ in whether it is "
                 "shared",
                 framebuffer, framebuffer.creator)
            .related(framebuffer, "created", framebuffer.created);
}

// glGenFramebuffersEXT is only another name for glGenFramebuffers, so the first bind decides who owns the object.
Object* claim_for_group(const GlCall& call, Word name) {
    GlState& state = call.state;
    Locked locked(call);
    NameTable& shared = state.group->names(Kind::framebuffer);
    GlState* holder = state.names(Kind::framebuffer).find_live(name) ? &state : nullptr;
    if (Object* known = holder ? nullptr : shared.find_live(name)) return known;
    for (GlState* member : state.group->members)
        if (!holder && member->names(Kind::framebuffer).find_live(name)) holder = member;
    if (!holder) holder = &state;

    Object* reserved = holder->names(Kind::framebuffer).find_live(name);
    if (!reserved) reserved = resolve_locked(call, locked, Kind::framebuffer, name, NameUse::binds);
    if (!reserved) return nullptr;
    if (reserved->bound_as_core) {
        report_mixed(call, locked, *reserved);
        return holder == &state ? reserved : nullptr;
    }
    Object& framebuffer = create_object(state, shared, Kind::framebuffer, name, reserved->created);
    framebuffer.generated = reserved->generated;
    framebuffer.stray = reserved->stray;
    framebuffer.acquired = reserved->acquired;
    framebuffer.details = std::move(reserved->details);
    holder->names(Kind::framebuffer).free_name(*reserved);
    return &framebuffer;
}

std::optional<unsigned> fixed_function_slot(const GlState& state, Word array) {
    constexpr unsigned first = Container::generic_arrays;
    switch (array) {
        case 0x8074: return first;      // vertex
        case 0x8075: return first + 1;  // normal
        case 0x8076: return first + 2;  // colour
        case 0x8077: return first + 3;  // index
        case 0x8079: return first + 4;  // edge flag
        case 0x8457: return first + 5;  // fog coordinate
        case 0x845E: return first + 6;  // secondary colour
        case 0x8078:
            return state.client_unit < fixed_function_units ? std::optional(first + 8 + state.client_unit)
                                                            : std::nullopt;
        default: return std::nullopt;
    }
}

void enable_slot(Container& arrays, unsigned slot, bool on) {
    arrays.enabled_arrays = on ? arrays.enabled_arrays | 1U << slot : arrays.enabled_arrays & ~(1U << slot);
}

void place_array(const GlCall& call, Container* arrays, Word slot, Object* buffer, Offset offset) {
    attach(call, arrays, slot, buffer);
    if (arrays) arrays->offsets[slot] = offset;
}

Container* container_named(const GlCall& call, Kind kind, Word name) {
    const Object* object = named(call, kind, name);
    return object ? object->container.get() : nullptr;
}

}  // namespace

void acquire_contents(const GlState& state, const Container& container) {
    if (state.group->ever_shared) container.slots.each([&](unsigned, Object& object) { acquire(state, &object); });
}

void bind_container(const GlCall& call, Kind kind, Word name) {
    GlState& state = call.state;
    Object* object = named(call, kind, name, NameUse::binds);
    if (name && !object) return;  // The driver refuses it, and the binding stays.
    state.bound.set(number(kind), object);
    if (object)
        acquire_contents(state, *object->container);
    else if (kind != Kind::pipeline)
        acquire_contents(state, kind == Kind::vertex_array ? state.vertex_array() : state.transform_feedback());
}

void attach(const GlCall& call, Container* container, Word slot, Object* object) {
    acquire(call.state, object);
    if (container) container->slots.set(slot, object);
}

void bind_framebuffer(const GlCall& call, Word target, Word name) {
    GlState& state = call.state;
    Object* framebuffer = named(call, Kind::framebuffer, name, NameUse::binds);
    if (framebuffer && !framebuffer->bound_as_core) {
        Locked locked(call);
        if (state.group->names(Kind::framebuffer).find_live(name) == framebuffer)
            report_mixed(call, locked, *framebuffer);
        else
            framebuffer->bound_as_core = true;
    }
    place_framebuffer(state, target, name, framebuffer);
}

void bind_shared_framebuffer(const GlCall& call, Word target, Word name) {
    GlState& state = call.state;
    Object* framebuffer =
        name && !state.names(Kind::framebuffer).peek(name) ? state.group->names(Kind::framebuffer).peek(name) : nullptr;
    place_framebuffer(state, target, name, framebuffer || !name ? framebuffer : claim_for_group(call, name));
}

Object* bound_framebuffer(const GlCall& call, Word target) {
    return target == read_target ? call.state.read_framebuffer.get() : bound_object(call, Kind::framebuffer);
}

void attach_image(const GlCall& call, Object* framebuffer, Word attachment, Object* image, View view) {
    constexpr Word depth = 0x8D00, stencil = 0x8D20, depth_stencil = 0x821A;
    if (!framebuffer) return acquire(call.state, image);
    framebuffer->stray = false;
    framebuffer->acquired = Object::all_contexts;
    const auto place = [&](Word slot) {
        attach(call, framebuffer->container.get(), slot, image);
        framebuffer->container->views[slot] = view;
    };
    if (colour_slot_bit(attachment)) place(attachment - colour_attachment0);
    if (attachment == depth || attachment == depth_stencil) place(Container::depth_slot);
    if (attachment == stencil || attachment == depth_stencil) place(Container::stencil_slot);
}

void set_draw_buffers(const GlCall&, Object* framebuffer, Names buffers) {
    constexpr std::uint32_t none = 15;
    std::uint32_t list = ~0U;
    for (std::size_t position = std::min<std::size_t>(buffers.size(), Container::colour_slots); position-- > 0;)
        list = list << 4 | std::min<std::uint32_t>(buffers[position] - colour_attachment0, none);
    if (framebuffer) framebuffer->container->draw_buffers = list;
}

void set_draw_buffer(const GlCall& call, Object* framebuffer, Word buffer) {
    const std::uint32_t only[] = {static_cast<std::uint32_t>(buffer)};
    set_draw_buffers(call, framebuffer, only);
}

std::uint32_t draw_slots(const Container& framebuffer, unsigned positions) {
    std::uint32_t slots = 0, list = framebuffer.draw_buffers;
    for (; positions && list != ~0U; positions >>= 1, list = list >> 4 | 0xF0000000)
        slots |= (positions & 1) << (list & 15);
    return slots & ((1U << Container::colour_slots) - 1);
}

void set_read_buffer(const GlCall&, Object* framebuffer, Word buffer) {
    if (framebuffer) framebuffer->container->read_buffers = colour_slot_bit(buffer);
}

Container* arrays_named(const GlCall& call, Word name) {
    return name ? container_named(call, Kind::vertex_array, name) : &call.state.default_vertex_array;
}

Container* feedback_named(const GlCall& call, Word name) {
    return name ? container_named(call, Kind::transform_feedback, name) : &call.state.default_transform_feedback;
}

void bind_vertex_buffer(const GlCall& call, Container* arrays, Word binding, Object* buffer, Offset offset) {
    place_array(call, binding < Container::generic_arrays ? arrays : nullptr, binding, buffer, offset);
}

void bind_vertex_buffers(const GlCall& call, Container* arrays, Word first, Word count, Names names) {
    bind_each(first, count, names, [&](Word binding, Word name) {
        bind_vertex_buffer(call, arrays, binding, named(call, Kind::buffer, name));
    });
}

void set_attribute_binding(const GlCall& call, Container* arrays, Word attribute, Word binding) {
    if (!arrays || attribute >= Container::generic_arrays) return;
    if (binding >= Container::generic_arrays) return enable_attribute(call, arrays, attribute, false);
    const unsigned shift = 4 * static_cast<unsigned>(attribute);
    arrays->attribute_bindings = (arrays->attribute_bindings & ~(Word{15} << shift)) | binding << shift;
}

void point_attribute(const GlCall& call, Word attribute, Word offset) {
    Container* arrays = current_arrays(call);
    set_attribute_binding(call, arrays, attribute, attribute);
    bind_vertex_buffer(call, arrays, attribute, bound_buffer(call.state, BufferTarget::array), to_offset(offset));
}

void enable_attribute(const GlCall&, Container* arrays, Word attribute, bool on) {
    if (arrays && attribute < Container::generic_arrays) enable_slot(*arrays, static_cast<unsigned>(attribute), on);
}

void point_array(const GlCall& call, Word array, Word offset) {
    if (const auto slot = fixed_function_slot(call.state, array))
        place_array(call, current_arrays(call), *slot, bound_buffer(call.state, BufferTarget::array),
                    to_offset(offset));
}

void enable_array(const GlCall& call, Word array, bool on) {
    if (const auto slot = fixed_function_slot(call.state, array)) enable_slot(call.state.vertex_array(), *slot, on);
}

void forget_arrays(const GlCall&, Container* arrays) {
    if (arrays) arrays->enabled_arrays = 0;
}

void place_feedback_buffer(Container& feedback, Word index, Object* buffer, const Region& range) {
    feedback.slots.set(index, buffer);
    // Only a binding of the whole buffer is known to be written from end to end.
    if (index < feedback.offsets.size())
        feedback.offsets[index] = range.covers({Region::unbounded}) ? 0 : unknown_offset;
}

void attach_feedback_buffer(const GlCall& call, Container* feedback, Word index, Object* buffer, const Region& range) {
    acquire(call.state, buffer);
    if (feedback) place_feedback_buffer(*feedback, index, buffer, range);
}

std::uint64_t enabled_slots(const Container& arrays, std::uint32_t among) {
    const std::uint32_t enabled = arrays.enabled_arrays & among;
    std::uint64_t slots = enabled & 0xFFFF0000;
    for (std::uint32_t left = enabled & 0xFFFF; left; left &= left - 1)
        slots |= std::uint64_t{1} << (arrays.attribute_bindings >> 4 * std::countr_zero(left) & 15);
    return slots;
}

}  // namespace sharecheck
