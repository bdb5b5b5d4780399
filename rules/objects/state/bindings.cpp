#include "rules/objects/state/bindings.hpp"

#include "rules/advice.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

void check_border(const GlCall& call, const Texture& texture) {
    const ContextFacts& context = call.state.context;
    if (!context.profile || context.profile == Profile::compatibility || !call.state.trusted()) return;
    Locked locked(call);
    locked.report
        .add(Rule::share_feature_gap, "{} has a border (GL_TEXTURE_BORDER), which the {} profile of {} lacks", texture,
             *context.profile, context)
        .related(texture, "changed", texture.given_border)
        .cause(texture.given_border, "the border of {} of {}", texture, texture.creator)
        .advise(Case::border);
}

void place_indexed(const GlCall& call, BufferTarget target, Word index, Buffer* buffer, const Bytes& range) {
    GlState& state = call.state;
    const auto place = [&](auto& slots) {
        note_if_unfollowed(call, buffer, index, slots.parts.size());
        slots.place(index, direct(call, buffer), range);
    };
    switch (target) {
        case BufferTarget::uniform: return place(state.buffers.uniform);
        case BufferTarget::storage: return place(state.buffers.storage);
        case BufferTarget::atomic_counter: return place(state.buffers.atomic_counter);
        case BufferTarget::transform_feedback: return place(state.feedback.current());
        default: break;
    }
}

void place_texture(const GlCall& call, Word unit, TextureTarget target, Texture* texture) {
    if (texture) {
        if (texture->target == TextureTarget::none) texture->set_target(target);
        if (texture->target != target) return;  // The driver refuses the bind.
        if (texture->bordered) check_border(call, *texture);
    }
    rebind(call.state, texture);
    if (unit >= texture_units) return note_if_unfollowed(call, texture, unit, texture_units);
    call.state.textures.set(unit, target, texture);
}

}  // namespace

void bind_texture_at(const GlCall& call, Word unit, Word target, Word name) {
    place_texture(call, unit, texture_target(target), named<Kind::texture>(call, name, NameUse::binds));
}

void bind_texture_unit(const GlCall& call, Word unit, Word name) {
    if (Texture* texture = named<Kind::texture>(call, name))
        place_texture(call, unit, texture->target, texture);
    else if (unit < texture_units)
        call.state.textures.units[unit] = {};
}

void set_texture_target(const GlCall& call, Word target, Names names) {
    for (const Word name : names)
        direct_texture(call, static_cast<Texture*>(look_up_if_any(call, Kind::texture, name)), target);
}

Texture* direct_texture(const GlCall& call, Texture* texture, Word target) {
    if (texture && texture->target == TextureTarget::none) texture->set_target(texture_target(target));
    return direct(call, texture);
}

void place_buffer(GlState& state, BufferTarget target, Buffer* buffer) {
    rebind(state, buffer);
    set_bound_buffer(state, target, buffer);
}

void bind_buffer(const GlCall& call, Word target, Word name) {
    place_buffer(call.state, buffer_target(target), named<Kind::buffer>(call, name, NameUse::binds));
}

void bind_buffer_indexed(const GlCall& call, Word target, Word index, Word name, const Bytes& range) {
    Buffer* buffer = named<Kind::buffer>(call, name, NameUse::binds);
    place_buffer(call.state, buffer_target(target), buffer);
    place_indexed(call, buffer_target(target), index, buffer, range);
}

void bind_image(const GlCall& call, Word unit, Word name, Word access, Slice slice) {
    constexpr Word read_only = 0x88B8;
    Texture* texture = direct(call, named<Kind::texture>(call, name));
    // A target with no layers ignores the one that is given.
    if (texture && texture->store->size_at(0)[Region::layer] == 1) slice.layer = 0;
    note_if_unfollowed(call, texture, unit, call.state.textures.images.parts.size());
    call.state.textures.images.place(unit, texture, {slice, access != read_only});
}

void bind_sampler(const GlCall& call, Word unit, Word name) {
    call.state.textures.samplers.set(unit, direct(call, named<Kind::sampler>(call, name)));
}

void bind_renderbuffer(const GlCall& call, Word name) {
    call.state.textures.renderbuffer.set(direct(call, named<Kind::renderbuffer>(call, name, NameUse::binds)));
}

void bind_textures(const GlCall& call, Word first, Word count, Names names) {
    bind_each(first, count, names, [&](Word unit, Word name) { bind_texture_unit(call, unit, name); });
}

void bind_buffers(const GlCall& call, Word target, Word first, Word count, Names names, Offsets offsets,
                  Offsets sizes) {
    bind_each(first, count, names, [&](Word index, Word name) {
        const auto at = static_cast<std::size_t>(index - first);
        place_indexed(call, buffer_target(target), index, named<Kind::buffer>(call, name),
                      at < offsets.size() && at < sizes.size() ? Bytes{offsets[at], sizes[at]} : Bytes{});
    });
}

void bind_images(const GlCall& call, Word first, Word count, Names names) {
    constexpr Word read_write = 0x88BA;
    bind_each(first, count, names, [&](Word unit, Word name) { bind_image(call, unit, name, read_write, {0, 1}); });
}

void bind_samplers(const GlCall& call, Word first, Word count, Names names) {
    bind_each(first, count, names, [&](Word unit, Word name) { bind_sampler(call, unit, name); });
}

}  // namespace sharecheck
