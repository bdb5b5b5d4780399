#include "rules/objects/bindings.hpp"

#include "rules/objects/containers.hpp"

namespace sharecheck {
namespace {

void check_border(const GlCall& call, const Object& texture) {
    Locked locked(call);
    const Context& context = call.state.context;
    const std::optional<Profile> profile = context.profile();
    if (profile && profile != Profile::compatibility && call.state.trusted())
        locked.report
            .add(Rule::share_feature_gap, "{} has a border, which the {} profile of {} lacks", texture, *profile,
                 context)
            .related(texture, "changed", texture.changed.get());
}

void place_indexed(GlState& state, BufferTarget target, Word index, Object* buffer, const Region& range) {
    acquire(state, buffer);
    switch (target) {
        case BufferTarget::uniform: return state.uniform_buffers.place(index, buffer, range);
        case BufferTarget::storage: return state.storage_buffers.place(index, buffer, range);
        case BufferTarget::atomic_counter: return state.atomic_counter_buffers.place(index, buffer, range);
        case BufferTarget::transform_feedback:
            return place_feedback_buffer(state.transform_feedback(), index, buffer, range);
        default: break;
    }
}

}  // namespace

bool prepare_texture(const GlCall& call, Object& texture, TextureTarget target) {
    if (texture.target == TextureTarget::none) texture.target = target;
    if (texture.target != target) return false;
    if (texture.bordered) check_border(call, texture);
    acquire(call.state, texture.buffer.get());
    return true;
}

void bind_texture_unit(const GlCall& call, Word unit, Word name) {
    if (Object* texture = named(call, Kind::texture, name))
        place_texture(call, unit, texture->target, texture);
    else if (unit < texture_units)
        call.state.textures[unit] = {};
}

void set_texture_target(const GlCall& call, Word target, Names names) {
    for (const Word name : names)
        if (Object* texture = named_if_any(call, Kind::texture, name)) texture->target = texture_target(target);
}

void bind_buffer_indexed(const GlCall& call, Word target, Word index, Word name, const Region& range) {
    Object* buffer = named(call, Kind::buffer, name, NameUse::binds);
    place_buffer(call.state, buffer_target(target), buffer);
    place_indexed(call.state, buffer_target(target), index, buffer, range);
}

void bind_image(const GlCall& call, Word unit, Word name, Word access, View view) {
    constexpr Word read_only = 0x88B8;
    GlState& state = call.state;
    Object* texture = named(call, Kind::texture, name);
    acquire(state, texture);
    if (texture) acquire(state, texture->buffer.get());
    state.images.place(unit, texture, view);
    const std::uint32_t bit = unit < 32 ? 1U << unit : 0;
    state.writable_images = access == read_only ? state.writable_images & ~bit : state.writable_images | bit;
}

void bind_sampler(const GlCall& call, Word unit, Word name) {
    call.state.samplers.set(unit, named(call, Kind::sampler, name));
}

void bind_renderbuffer(const GlCall& call, Word name) {
    Object* renderbuffer = named(call, Kind::renderbuffer, name, NameUse::binds);
    acquire(call.state, renderbuffer);
    call.state.bound.set(number(Kind::renderbuffer), renderbuffer);
}

void bind_textures(const GlCall& call, Word first, Word count, Names names) {
    bind_each(first, count, names, [&](Word unit, Word name) { bind_texture_unit(call, unit, name); });
}

void bind_buffers(const GlCall& call, Word target, Word first, Word count, Names names, const Region& range) {
    bind_each(first, count, names, [&](Word index, Word name) {
        place_indexed(call.state, buffer_target(target), index, named(call, Kind::buffer, name), range);
    });
}

void bind_images(const GlCall& call, Word first, Word count, Names names) {
    constexpr Word read_write = 0x88BA;
    bind_each(first, count, names, [&](Word unit, Word name) { bind_image(call, unit, name, read_write); });
}

void bind_samplers(const GlCall& call, Word first, Word count, Names names) {
    bind_each(first, count, names, [&](Word unit, Word name) { bind_sampler(call, unit, name); });
}

}  // namespace sharecheck
