#include "rules/objects/state/framebuffers.hpp"

#include "rules/advice.hpp"
#include "rules/objects/state/recording.hpp"

namespace sharecheck {
namespace {

constexpr Word read_target = 0x8CA8, draw_target = 0x8CA9, colour_attachment0 = 0x8CE0;

std::uint32_t colour_slot_bit(Word attachment) {
    return attachment - colour_attachment0 < Framebuffer::colour_slots ? 1U << (attachment - colour_attachment0) : 0;
}

void place_framebuffer(GlState& state, Word target, Word name, Framebuffer* framebuffer) {
    if (framebuffer) rebind(state, framebuffer->attachments);
    if (target != read_target) state.draw_framebuffer.set({framebuffer, name == 0});
    if (target != draw_target) state.read_framebuffer.set({framebuffer, name == 0});
}

void report_mixed(const GlCall& call, Locked& locked, const Object& framebuffer) {
    if (call.state.trusted())
        locked.report
            .add(Rule::fbo_sharing_nonportable,
                 "{} of {} is bound by both glBindFramebuffer and glBindFramebufferEXT, which differ in whether it is "
                 "shared",
                 framebuffer, framebuffer.creator)
            .related(framebuffer, "created", framebuffer.created)
            .cause(framebuffer.created, "both kinds of bind for {} of {}", framebuffer, framebuffer.creator)
            .advise(Case::mixed_binds);
}

// glGenFramebuffersEXT is only another name for glGenFramebuffers, so the first bind decides who owns the object.
Object* claim_for_group(const GlCall& call, Word name) {
    GlState& state = call.state;
    Locked locked(call);
    NameTable& shared = state.group->names(Kind::framebuffer);
    Member* holder = state.names(Kind::framebuffer).find_live(name) ? &state : nullptr;
    if (Object* known = holder ? nullptr : shared.find_live(name)) return known;
    for (Member* member : state.group->members)
        if (!holder && member->names(Kind::framebuffer).find_live(name)) holder = member;
    if (!holder) holder = &state;

    Object* reserved = holder->names(Kind::framebuffer).find_live(name);
    if (!reserved) reserved = resolve_locked(call, locked, Kind::framebuffer, name, NameUse::binds);
    if (!reserved) return nullptr;
    if (static_cast<Framebuffer*>(reserved)->bound_as_core) {
        report_mixed(call, locked, *reserved);
        return holder == &state ? reserved : nullptr;
    }
    Object& framebuffer = create_object(state, shared, Kind::framebuffer, name, reserved->created);
    framebuffer.generated = reserved->generated;
    framebuffer.placeholder = reserved->placeholder;
    if (NameClaim* claim = claim_of(state, framebuffer)) claim->is_shared = true;
    framebuffer.label = std::move(reserved->label);
    holder->names(Kind::framebuffer).free_name(*reserved);
    return &framebuffer;
}

}  // namespace

void bind_framebuffer(const GlCall& call, Word target, Word name) {
    GlState& state = call.state;
    Framebuffer* framebuffer = named<Kind::framebuffer>(call, name, NameUse::binds);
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
    if (name && !framebuffer) framebuffer = claim_for_group(call, name);
    place_framebuffer(state, target, name, static_cast<Framebuffer*>(framebuffer));
}

Framebuffer* bound_framebuffer(const GlCall& call, Word target) {
    return (target == read_target ? for_reading(call) : for_drawing(call)).object;
}

Target framebuffer_named(const GlCall& call, Word name) {
    Framebuffer* object = named<Kind::framebuffer>(call, name);
    if (object) rebind(call.state, object->attachments);
    return {object, name == 0};
}

std::uint32_t slots_of(Word attachment) {
    constexpr Word depth = 0x8D00, stencil = 0x8D20, depth_stencil = 0x821A;
    return colour_slot_bit(attachment) |
           (attachment == depth || attachment == depth_stencil ? 1U << Framebuffer::depth_slot : 0) |
           (attachment == stencil || attachment == depth_stencil ? 1U << Framebuffer::stencil_slot : 0);
}

void attach_image(const GlCall& call, Framebuffer* framebuffer, Word attachment, ImageObject* image, Slice slice) {
    rebind(call.state, image);
    if (!framebuffer) return;
    framebuffer->placeholder = false;
    for (std::uint32_t left = slots_of(attachment); left; left &= left - 1)
        framebuffer->attachments.place(static_cast<Word>(std::countr_zero(left)), image, slice);
}

void set_draw_buffers(const GlCall&, Framebuffer* framebuffer, Names buffers) {
    constexpr std::uint32_t none = 15;
    std::uint32_t list = ~0U;
    for (std::size_t position = std::min<std::size_t>(buffers.size(), Framebuffer::colour_slots); position-- > 0;)
        list = list << 4 | std::min<std::uint32_t>(buffers[position] - colour_attachment0, none);
    if (framebuffer) framebuffer->draw_buffers = list;
}

void set_bound_draw_buffers(const GlCall& call, Names buffers) {
    if (call.state.lists.compiling &&
        record_step(call, [kept = std::vector(buffers.begin(), buffers.end())](const GlCall& later) {
            set_bound_draw_buffers(later, kept);
        }))
        return;
    set_draw_buffers(call, for_drawing(call).object, buffers);
}

void set_draw_buffer(const GlCall& call, Framebuffer* framebuffer, Word buffer) {
    const std::uint32_t only[] = {static_cast<std::uint32_t>(buffer)};
    set_draw_buffers(call, framebuffer, only);
}

void set_read_buffer(const GlCall&, Framebuffer* framebuffer, Word buffer) {
    if (framebuffer) framebuffer->read_buffers = colour_slot_bit(buffer);
}

std::uint32_t draw_slots(const Framebuffer& framebuffer, unsigned positions) {
    std::uint32_t slots = 0, list = framebuffer.draw_buffers;
    for (; positions && list != ~0U; positions >>= 1, list = list >> 4 | 0xF0000000)
        slots |= (positions & 1) << (list & 15);
    return slots & ((1U << Framebuffer::colour_slots) - 1);
}

}  // namespace sharecheck
