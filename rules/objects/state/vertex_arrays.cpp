#include "rules/objects/state/vertex_arrays.hpp"

#include "rules/objects/state/formats.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

std::optional<unsigned> fixed_function_slot(const GlState& state, Word array) {
    constexpr unsigned first = VertexArrays::generic;
    const std::uint32_t unit = state.client_switches.unit;
    switch (array) {
        case 0x8074: return first;      // vertex
        case 0x8075: return first + 1;  // normal
        case 0x8076: return first + 2;  // colour
        case 0x8077: return first + 3;  // index
        case 0x8079: return first + 4;  // edge flag
        case 0x8457: return first + 5;  // fog coordinate
        case 0x845E: return first + 6;  // secondary colour
        case 0x8078: return unit < fixed_function_units ? std::optional(first + 8 + unit) : std::nullopt;
        default: return std::nullopt;
    }
}

bool is_generic(const VertexArrays* arrays, Word index) { return arrays && index < VertexArrays::generic; }

void enable_slot(VertexArrays& arrays, Word slot, bool on) {
    arrays.enabled = on ? arrays.enabled | 1U << slot : arrays.enabled & ~(1U << slot);
}

void place_vertex_buffer(const GlCall& call, VertexArrays& arrays, Word slot, Buffer* buffer, Word offset,
                         Word stride) {
    arrays.buffers.set(slot, direct(call, buffer));
    arrays.bindings[slot].offset = clamped(offset);
    arrays.bindings[slot].stride = clamped(stride);
}

void point(const GlCall& call, VertexArrays& arrays, Word slot, Buffer* buffer, const ArrayLayout& layout) {
    const unsigned size = attribute_size(layout.components, layout.type);
    arrays.attributes[slot] = {static_cast<std::uint8_t>(slot), static_cast<std::uint8_t>(size)};
    place_vertex_buffer(call, arrays, slot, buffer, layout.offset, layout.stride ? layout.stride : size);
}

// The driver refuses a name that means nothing, and the binding stays.
template <Kind kind>
bool bind_container(const GlCall& call, ContainerBinding<ObjectOf<kind>>& binding, Word name) {
    ObjectOf<kind>* object = named<kind>(call, name, NameUse::binds);
    if (object || !name) binding.bound.set(object);
    return object || !name;
}

Bytes bytes_of(const VertexArrays::Attribute& attribute, const VertexArrays::Binding& binding, const Run& vertices,
               const Run& instances) {
    const Word start = Word{binding.offset} + attribute.offset;
    if (!attribute.size) return {start, Bytes::rest, Certainty::possible};
    Run run = vertices;
    if (binding.divisor) run = {instances.first, (instances.count - 1) / binding.divisor + 1, instances.certainty};
    if (!binding.stride) run = {0, 1};
    const bool has_gaps = run.count > 1 && binding.stride > attribute.size;
    return {start + run.first * binding.stride, (run.count - 1) * binding.stride + attribute.size, run.certainty,
            has_gaps ? Spacing{binding.stride, attribute.size} : Spacing{}};
}

}  // namespace

void bind_vertex_array(const GlCall& call, Word name) {
    if (bind_container<Kind::vertex_array>(call, call.state.vertices, name))
        rebind(call.state, call.state.vertices.current().buffers);
}

VertexArrays* arrays_named(const GlCall& call, Word name) {
    VertexArray* object = named<Kind::vertex_array>(call, name);
    return object ? &object->contents : name ? nullptr : &call.state.vertices.nameless;
}

void point_attribute(const GlCall& call, VertexArrays* arrays, Word attribute, Buffer* buffer,
                     const ArrayLayout& layout) {
    note_if_unfollowed(call, buffer, attribute, VertexArrays::generic);
    if (is_generic(arrays, attribute)) point(call, *arrays, attribute, buffer, layout);
}

void point_array(const GlCall& call, Word array, const ArrayLayout& layout) {
    if (const auto slot = fixed_function_slot(call.state, array))
        point(call, *current_arrays(call), *slot, bound_buffer(call.state, BufferTarget::array), layout);
}

void set_attribute_format(const GlCall&, VertexArrays* arrays, Word attribute, const ArrayLayout& layout) {
    if (!is_generic(arrays, attribute)) return;
    arrays->attributes[attribute].size = static_cast<std::uint8_t>(attribute_size(layout.components, layout.type));
    arrays->attributes[attribute].offset = static_cast<std::uint16_t>(layout.offset);
}

void set_attribute_binding(const GlCall& call, VertexArrays* arrays, Word attribute, Word binding) {
    if (!is_generic(arrays, binding)) return enable_attribute(call, arrays, attribute, false);
    if (is_generic(arrays, attribute)) arrays->attributes[attribute].binding = static_cast<std::uint8_t>(binding);
}

void set_binding_divisor(const GlCall&, VertexArrays* arrays, Word binding, Word divisor) {
    if (is_generic(arrays, binding)) arrays->bindings[binding].divisor = clamped(divisor);
}

void set_attribute_divisor(const GlCall& call, VertexArrays* arrays, Word attribute, Word divisor) {
    set_attribute_binding(call, arrays, attribute, attribute);
    set_binding_divisor(call, arrays, attribute, divisor);
}

void bind_vertex_buffer(const GlCall& call, VertexArrays* arrays, Word binding, Buffer* buffer, Word offset,
                        Word stride) {
    note_if_unfollowed(call, buffer, binding, VertexArrays::generic);
    if (is_generic(arrays, binding)) place_vertex_buffer(call, *arrays, binding, buffer, offset, stride);
}

void bind_vertex_buffers(const GlCall& call, VertexArrays* arrays, Word first, Word count, Names names, Offsets offsets,
                         Names strides) {
    bind_each(first, count, names, [&](Word binding, Word name) {
        const auto at = static_cast<std::size_t>(binding - first);
        bind_vertex_buffer(call, arrays, binding, named<Kind::buffer>(call, name),
                           at < offsets.size() ? offsets[at] : unknown_offset, at < strides.size() ? strides[at] : 0);
    });
}

void set_element_buffer(const GlCall& call, VertexArrays* arrays, Buffer* buffer) {
    if (arrays) arrays->buffers.set(VertexArrays::element_slot, direct(call, buffer));
}

void enable_attribute(const GlCall&, VertexArrays* arrays, Word attribute, bool on) {
    if (is_generic(arrays, attribute)) enable_slot(*arrays, attribute, on);
}

void enable_array(const GlCall& call, Word array, bool on) {
    if (const auto slot = fixed_function_slot(call.state, array)) enable_slot(*current_arrays(call), *slot, on);
}

void forget_arrays(const GlCall& call, VertexArrays* arrays) {
    note_unseen(call, Unseen::binding_points);
    if (arrays) arrays->enabled = 0;
}

void read_vertices(Command& command, const Run& vertices, const Run& instances, const ArraysRead& read) {
    const VertexArrays& arrays = command.call.state.vertices.current();
    for (std::uint32_t left = arrays.enabled & read.possibly; left; left &= left - 1) {
        const VertexArrays::Attribute& attribute = arrays.attributes[std::countr_zero(left)];
        if (Buffer* buffer = arrays.buffers[attribute.binding])
            command.read(BufferPart{
                buffer,
                bytes_of(attribute, arrays.bindings[attribute.binding], vertices, instances)
                    .at_most(read.surely >> std::countr_zero(left) & 1 ? Certainty::all : Certainty::possible)});
    }
}

void bind_transform_feedback(const GlCall& call, Word name) {
    if (bind_container<Kind::transform_feedback>(call, call.state.feedback, name))
        rebind(call.state, call.state.feedback.current());
}

void attach_feedback_buffer(const GlCall& call, Word feedback, Word index, Buffer* buffer, const Bytes& range) {
    TransformFeedback* object = named<Kind::transform_feedback>(call, feedback);
    if (object || !feedback)
        (object ? object->contents : call.state.feedback.nameless).place(index, direct(call, buffer), range);
}

}  // namespace sharecheck
