#include "rules/objects/draws.hpp"

#include "rules/objects/lists.hpp"
#include "rules/objects/programs.hpp"
#include "rules/objects/rendering.hpp"

namespace sharecheck {
namespace {

Reach texture_reach(const GlCall& call, bool computing, unsigned unit, TextureTarget target) {
    const GlState& state = call.state;
    if (state.uses_program || state.bound[number(Kind::pipeline)])
        return program_reach(call, computing, Resource::sampler, unit, target);
    if (computing || state.switches.fragment_program || unit >= fixed_function_units) return Reach::no;
    if (state.switches.discard || state.special_render_mode) return Reach::no;
    const unsigned enabled = state.switches.enabled_targets[unit];
    return std::bit_floor(enabled) == 1U << number(target) ? Reach::yes : Reach::no;
}

// An array that is left enabled is not read unless the vertex stage has an input for it.
Reach array_reach(const GlCall& call, const Container& vertices, unsigned slot) {
    constexpr std::uint32_t fixed_arrays = 0xFFFF0000, position = 1U << Container::generic_arrays;
    std::optional<std::uint32_t> inputs = fixed_arrays | 1;
    if (call.state.uses_program || call.state.bound[number(Kind::pipeline)]) {
        inputs = vertex_inputs(call);
        if (!inputs) return Reach::maybe;
        if (*inputs & 1) *inputs |= position;  // It stands in for attribute 0.
    }
    return enabled_slots(vertices, *inputs) >> slot & 1 ? Reach::yes : Reach::no;
}

void consider_textures(const GlCall& call, bool computing, Hazard& hazard) {
    const GlState& state = call.state;
    const auto consider = [&](Object& texture, auto reach) {
        hazard.consider(texture, reach);
        if (Object* buffer = texture.buffer.get()) hazard.consider(*buffer, reach);
    };
    for (std::uint64_t left = state.units_used; left; left &= left - 1) {
        const auto unit = static_cast<unsigned>(std::countr_zero(left));
        state.textures[unit].each([&](unsigned target, Object& texture) {
            consider(texture, [&] { return texture_reach(call, computing, unit, static_cast<TextureTarget>(target)); });
        });
    }
    state.images.each([&](unsigned unit, Object& texture) {
        consider(texture, [&] {
            return std::min(program_reach(call, computing, Resource::image, unit),
                            reach_of(state.images.extents[unit]));
        });
    });
}

void consider_vertices(const GlCall& call, const Draw& draw, Hazard& hazard) {
    GlState& state = call.state;
    const unsigned sources = draw.sources;
    if (sources & arrays) {
        const Container& vertices = state.vertex_array();
        vertices.slots.each(
            [&](unsigned slot, Object& buffer) {
                hazard.consider(
                    buffer, [&] { return array_reach(call, vertices, slot); },
                    sources & first_vertex ? byte_at(vertices.offsets[slot]) : Region{});
            },
            enabled_slots(vertices));
    }
    if ((sources & elements) == elements)
        hazard.consider(part(call, bound_buffer(state, BufferTarget::element),
                             sources & command_buffer ? Region{} : draw.arguments));
}

void consider_inputs(const GlCall& call, const Draw& draw, Hazard& hazard) {
    GlState& state = call.state;
    const unsigned sources = draw.sources;
    const bool computing = (sources & compute) != 0;
    each_program(state, computing, [&](Object& program) { hazard.consider(&program); });
    consider_textures(call, computing, hazard);
    const auto consider_blocks = [&](const auto& slots, Resource::Kind kind) {
        slots.each([&](unsigned index, Object& buffer) {
            const Region& range = slots.extents[index];
            hazard.consider(
                buffer, [&] { return program_reach(call, computing, kind, index); },
                range & byte_at(range.start[Region::x]));
        });
    };
    consider_blocks(state.uniform_buffers, Resource::uniform_block);
    consider_blocks(state.storage_buffers, Resource::storage_block);
    consider_blocks(state.atomic_counter_buffers, Resource::atomic_counter);
    if (!computing) consider_depth_test(call, hazard);
    consider_vertices(call, draw, hazard);
    if (sources & count_buffer) hazard.consider(bound_buffer(state, BufferTarget::parameter));
    if (sources & command_buffer)
        hazard.consider(
            part(call, bound_buffer(state, computing ? BufferTarget::dispatch_indirect : BufferTarget::draw_indirect),
                 draw.arguments));
}

void change_outputs(const GlCall& call, bool computing) {
    GlState& state = call.state;
    each_program(state, computing, [&](const Object& program) {
        if (program.has_stores) change_stored(call, program);
    });
    if (computing) return;
    // How many bindings after the first are written depends on the program.
    if (state.capturing_vertices) {
        const Container& feedback = state.transform_feedback();
        feedback.slots.each([&](unsigned index, Object& buffer) {
            change(call,
                   {&buffer, everywhere, index == 0 && feedback.offsets[0] == 0 ? Write::somewhere : Write::perhaps});
        });
    }
    rasterise(call);
}

void set_inside_begin(const GlCall& call, bool inside) {
    call.state.inside_begin = inside ? std::optional(call.site()) : std::nullopt;
}

}  // namespace

void draw(const GlCall& call, unsigned sources, const Region& arguments) {
    GlState& state = call.state;
    // A list takes its vertices when it is compiled. Dispatches are never compiled.
    if (state.compiling && !(sources & compute) && record_draw(call)) {
        Hazard hazard(call);
        consider_vertices(call, {sources, arguments}, hazard);
        return hazard.report();
    }
    // Between glBegin and glEnd a question to the driver would raise a GL error.
    if (state.inside_begin) return;
    state.watched_draw.reset();
    check_not_lost(call);
    if (state.group->ever_shared || state.group->has_strays) {
        Hazard hazard(call);
        consider_inputs(call, {sources, arguments}, hazard);
        hazard.report();
        if (!hazard && state.context.api() != Api::wgl && state.group->ever_shared)
            state.watched_draw = Draw{sources, arguments};
    }
    change_outputs(call, (sources & compute) != 0);
}

void draw_arrays(const GlCall& call, Word first, Word count, Word instances, Word base_instance) {
    draw_if(call, count && instances, arrays | (first || base_instance ? 0U : first_vertex));
}

void draw_elements(const GlCall& call, Word count, Word type, Word offset, Word instances) {
    constexpr Word unsigned_short = 0x1403, unsigned_int = 0x1405;
    const Word size = type == unsigned_int ? 4 : type == unsigned_short ? 2 : 1;
    draw_if(call, count && instances, elements, range(call, offset, count * size));
}

void end_draw(const GlCall& call) {
    GlState& state = call.state;
    if (!state.watched_draw || state.inside_begin || (state.compiling && !state.compiling->execute)) return;
    Hazard hazard(call, Hazard::after_call);
    consider_inputs(call, *state.watched_draw, hazard);
    state.watched_draw.reset();
    hazard.report_overlap();
}

void begin_primitive(const GlCall& call) {
    draw(call, immediate);
    if (!(call.state.compiling && record_inside_begin(call, true))) set_inside_begin(call, true);
}

void end_primitive(const GlCall& call) {
    if (!(call.state.compiling && record_inside_begin(call, false))) set_inside_begin(call, false);
}

}  // namespace sharecheck
