#include "rules/objects/state/attribute_stacks.hpp"

#include "rules/objects/state/framebuffers.hpp"
#include "rules/objects/state/texture_transfers.hpp"

namespace sharecheck {
namespace {

constexpr Word pixel_mode_bit = 0x20, depth_bit = 0x100, stencil_bit = 0x400, viewport_bit = 0x800, enable_bit = 0x2000,
               colour_bit = 0x4000, list_bit = 0x20000, texture_bit = 0x40000, scissor_bit = 0x80000;

// Drivers have room for at least 16.
constexpr std::size_t deepest_stack = 64;

template <class T>
T* if_live(T* object) {
    return object && object->live_name ? object : nullptr;
}

void restore_switches(Switches& switches, const SavedAttributes& saved) {
    const auto restore = [&](Word bits, auto... members) {
        if (saved.mask & bits) ((switches.*members = saved.switches.*members), ...);
    };
    restore(enable_bit, &Switches::fragment_program);
    restore(enable_bit | texture_bit, &Switches::enabled_targets);
    restore(enable_bit | depth_bit, &Switches::depth_test);
    restore(enable_bit | stencil_bit, &Switches::stencil_test);
    restore(enable_bit | colour_bit, &Switches::blending, &Switches::logic_operation);
    restore(enable_bit | scissor_bit, &Switches::scissor_test);
    restore(scissor_bit, &Switches::scissor);
    restore(viewport_bit, &Switches::viewport);
    restore(depth_bit, &Switches::depth_mask, &Switches::depth_compares);
    restore(stencil_bit, &Switches::stencil);
    restore(colour_bit, &Switches::some_channels, &Switches::all_channels);
    restore(list_bit, &Switches::list_base);
    restore(texture_bit, &Switches::unit);
}

// The parameters of the textures that were bound come back too.
void restore_textures(const GlCall& call, const SavedAttributes& saved) {
    TextureBindings& textures = call.state.textures;
    textures.each_unit([&](unsigned unit) { textures.units[unit] = {}; });
    for (const SavedTexture& each : saved.textures)
        if (Texture* texture = direct(call, if_live(each.texture.get()))) {
            textures.units[each.unit].set(each.target, texture);
            change_parameters(call, *texture, texture->parameters, texture->parameters.set_all(each.parameters));
        }
}

}  // namespace

void push_attributes(const GlCall& call, Word mask) {
    GlState& state = call.state;
    if (state.saved.server.size() == deepest_stack) return;
    SavedAttributes& saved = state.saved.server.emplace_back(SavedAttributes{mask, state.switches});
    if (const Framebuffer* framebuffer = for_drawing(call).object) saved.draw_buffers = framebuffer->draw_buffers;
    if (const Framebuffer* framebuffer = for_reading(call).object) saved.read_buffers = framebuffer->read_buffers;
    if (!(mask & texture_bit)) return;
    state.textures.each_unit([&](unsigned unit) {
        state.textures.units[unit].each([&](unsigned target, Texture& texture) {
            saved.textures.emplace_back(SavedTexture{unit, target, {}, texture.parameters.all()}).texture.set(&texture);
        });
    });
}

void pop_attributes(const GlCall& call) {
    GlState& state = call.state;
    if (state.saved.server.empty()) return;
    const SavedAttributes& saved = state.saved.server.back();
    restore_switches(state.switches, saved);
    if (saved.mask & texture_bit) restore_textures(call, saved);
    // They go to whichever framebuffer is bound now, and a framebuffer object refuses those of a surface.
    if (Framebuffer* framebuffer = for_drawing(call).object; framebuffer && (saved.mask & colour_bit))
        framebuffer->draw_buffers = saved.draw_buffers.value_or(framebuffer->draw_buffers);
    if (Framebuffer* framebuffer = for_reading(call).object; framebuffer && (saved.mask & pixel_mode_bit))
        framebuffer->read_buffers = saved.read_buffers.value_or(framebuffer->read_buffers);
    state.saved.server.pop_back();
}

void push_client_attributes(const GlCall& call, Word mask) {
    GlState& state = call.state;
    if (state.saved.client.size() == deepest_stack) return;
    SavedClientAttributes& saved = state.saved.client.emplace_back(SavedClientAttributes{
        mask, state.client_switches, state.buffers.targets, std::nullopt, state.vertices.current()});
    if (VertexArray* bound = state.vertices.bound.get()) saved.vertex_array.emplace().set(bound);
}

void pop_client_attributes(const GlCall& call) {
    constexpr Word pixel_store_bit = 1, vertex_array_bit = 2;
    GlState& state = call.state;
    if (state.saved.client.empty()) return;
    const SavedClientAttributes& saved = state.saved.client.back();
    const auto restore = [&](BufferTarget target) {
        place_buffer(state, target, if_live(saved.buffers[number(target)]));
    };
    if (saved.mask & pixel_store_bit) {
        restore(BufferTarget::pack);
        restore(BufferTarget::unpack);
        state.client_switches.pack = saved.switches.pack;
        state.client_switches.unpack = saved.switches.unpack;
    }
    // Nothing of a vertex array comes back once it has been deleted.
    VertexArray* vertices = saved.vertex_array ? if_live(saved.vertex_array->get()) : nullptr;
    if ((saved.mask & vertex_array_bit) && (vertices || !saved.vertex_array)) {
        restore(BufferTarget::array);
        state.client_switches.unit = saved.switches.unit;
        state.vertices.bound.set(vertices);
        auto& buffers = (state.vertices.current() = saved.arrays).buffers;
        buffers.each([&](unsigned slot, Buffer& buffer) { buffers.set(slot, direct(call, if_live(&buffer))); });
    }
    state.saved.client.pop_back();
}

}  // namespace sharecheck
