// Binding textures, buffers, samplers and images. For the thread that has the context current.
#pragma once

#include "rules/objects/state/command.hpp"

namespace sharecheck {

// Of GL_TEXTURE0 and the names after it.
inline Word unit_index(const GlCall&, Word unit) { return unit - 0x84C0; }

// A cube map's faces stand for the cube map. Proxy targets are `none`.
constexpr TextureTarget texture_target(Word target) {
    if (target == 0x0DE1) [[likely]]
        return TextureTarget::d2;
    if (is_cube_face(target)) return TextureTarget::cube;
    switch (target) {
        case 0x0DE0: return TextureTarget::d1;
        case 0x806F: return TextureTarget::d3;
        case 0x84F5: return TextureTarget::rectangle;
        case 0x8513: return TextureTarget::cube;
        case 0x8C18: return TextureTarget::array1;
        case 0x8C1A: return TextureTarget::array2;
        case 0x9009: return TextureTarget::cube_array;
        case 0x8C2A: return TextureTarget::buffer;
        case 0x9100: return TextureTarget::multisample;
        case 0x9102: return TextureTarget::multisample_array;
        case 0x8D65: return TextureTarget::external;
        default: return TextureTarget::none;
    }
}

constexpr BufferTarget buffer_target(Word target) {
    if (target == 0x8892) [[likely]]
        return BufferTarget::array;
    switch (target) {
        case 0x8893: return BufferTarget::element;
        case 0x88EB: return BufferTarget::pack;
        case 0x88EC: return BufferTarget::unpack;
        case 0x8F36: return BufferTarget::copy_read;
        case 0x8F37: return BufferTarget::copy_write;
        case 0x8A11: return BufferTarget::uniform;
        case 0x90D2: return BufferTarget::storage;
        case 0x92C0: return BufferTarget::atomic_counter;
        case 0x8C8E: return BufferTarget::transform_feedback;
        case 0x8C2A: return BufferTarget::texture;
        case 0x8F3F: return BufferTarget::draw_indirect;
        case 0x90EE: return BufferTarget::dispatch_indirect;
        case 0x9192: return BufferTarget::query;
        case 0x80EE: return BufferTarget::parameter;
        default: return BufferTarget::none;
    }
}

[[gnu::always_inline]] inline void set_bound_buffer(GlState& state, BufferTarget target, Buffer* buffer) {
    if (target == BufferTarget::element)
        state.vertices.current().buffers.set(VertexArrays::element_slot, buffer);
    else
        state.buffers.targets.set(number(target), buffer);
}

// The two shortcuts. They do for most binds: those of a known object, all of whose changes the context sees already.
[[gnu::always_inline]] inline bool bind_familiar_texture(const GlCall& call, Word target, Word name) {
    GlState& state = call.state;
    const TextureTarget point = texture_target(target);
    const auto is_familiar = [&](const Texture& texture) {
        return texture.target == point && !texture.bordered && texture.store->history.is_visible_to(state.progress) &&
               texture.parameters.history.is_visible_to(state.progress);
    };
    auto* texture = name ? static_cast<Texture*>(state.names(Kind::texture).peek(name)) : nullptr;
    if (name && !(texture && is_familiar(*texture))) return false;
    // Binding a buffer texture binds its buffer too.
    if (point == TextureTarget::buffer || state.switches.unit >= texture_units) return false;
    state.textures.set(state.switches.unit, point, texture);
    return true;
}

[[gnu::always_inline]] inline bool bind_familiar_buffer(const GlCall& call, Word target, Word name) {
    auto* buffer = name ? static_cast<Buffer*>(call.state.names(Kind::buffer).peek(name)) : nullptr;
    if (name && !(buffer && buffer->history.is_visible_to(call.state.progress))) return false;
    set_bound_buffer(call.state, buffer_target(target), buffer);
    return true;
}

void bind_texture_at(const GlCall& call, Word unit, Word target, Word name);
inline void bind_texture(const GlCall& call, Word target, Word name) {
    bind_texture_at(call, call.state.switches.unit, target, name);
}
// For the texture's own target, or for all targets when the name is 0.
void bind_texture_unit(const GlCall& call, Word unit, Word name);
void set_texture_target(const GlCall& call, Word target, Names names);
// The texture of a direct-state-access call. Those of EXT_direct_state_access give its target too.
Texture* direct_texture(const GlCall& call, Texture* texture, Word target);

inline void set_active_texture(const GlCall& call, Word unit) {
    // No driver has this many, so the call fails.
    if (unit_index(call, unit) < 4096) call.state.switches.unit = static_cast<std::uint32_t>(unit_index(call, unit));
}

inline Texture* texture_at(const GlCall& call, Word unit, Word target) {
    return unit < texture_units ? call.state.textures.units[unit][number(texture_target(target))] : nullptr;
}
inline Texture* bound_texture(const GlCall& call, Word target) {
    return texture_at(call, call.state.switches.unit, target);
}

void place_buffer(GlState& state, BufferTarget target, Buffer* buffer);
void bind_buffer(const GlCall& call, Word target, Word name);

inline Buffer* bound_buffer(GlState& state, BufferTarget target) {
    return target == BufferTarget::element ? state.vertices.current().buffers[VertexArrays::element_slot]
                                           : state.buffers.targets[number(target)];
}
inline Buffer* bound_buffer(const GlCall& call, Word target) { return bound_buffer(call.state, buffer_target(target)); }

void bind_buffer_indexed(const GlCall& call, Word target, Word index, Word name, const Bytes& range);
void bind_image(const GlCall& call, Word unit, Word name, Word access, Slice slice);
void bind_sampler(const GlCall& call, Word unit, Word name);
void bind_renderbuffer(const GlCall& call, Word name);
inline ImageObject* bound_renderbuffer(const GlCall& call) { return call.state.textures.renderbuffer.get(); }

// An array of offsets or sizes. Empty for a null pointer.
using Offsets = std::span<const std::uintptr_t>;

// The multi-bind calls. A null array, which arrives empty, unbinds `count` points.
void bind_textures(const GlCall& call, Word first, Word count, Names names);
void bind_buffers(const GlCall& call, Word target, Word first, Word count, Names names, Offsets offsets = {},
                  Offsets sizes = {});
void bind_images(const GlCall& call, Word first, Word count, Names names);
void bind_samplers(const GlCall& call, Word first, Word count, Names names);

template <class Bind>
void bind_each(Word first, Word count, Names names, Bind bind) {
    constexpr Word most = 256;
    if (count > most) return;
    for (Word index = 0; index < count; ++index) bind(first + index, index < names.size() ? names[index] : 0);
}

}  // namespace sharecheck
