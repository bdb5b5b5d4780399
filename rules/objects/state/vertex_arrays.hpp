// Vertex arrays and transform feedback: setting them up, and the bytes that a draw takes from the arrays.
// For the thread that has the context current. A null pointer stands for an object that we do not know.
#pragma once

#include "rules/objects/state/bindings.hpp"

namespace sharecheck {

void bind_vertex_array(const GlCall& call, Word name);
inline VertexArrays* current_arrays(const GlCall& call) { return &call.state.vertices.current(); }
// Name 0 is the default object.
VertexArrays* arrays_named(const GlCall& call, Word name);

// The arguments of a gl*Pointer call.
struct ArrayLayout {
    Word components = 0, type = 0, stride = 0, offset = 0;
};
void point_attribute(const GlCall& call, VertexArrays* arrays, Word attribute, Buffer* buffer,
                     const ArrayLayout& layout);
// `array` is GL_VERTEX_ARRAY, GL_NORMAL_ARRAY or the like.
void point_array(const GlCall& call, Word array, const ArrayLayout& layout);
void set_attribute_format(const GlCall& call, VertexArrays* arrays, Word attribute, const ArrayLayout& layout);
void set_attribute_binding(const GlCall& call, VertexArrays* arrays, Word attribute, Word binding);
void set_binding_divisor(const GlCall& call, VertexArrays* arrays, Word binding, Word divisor);
void set_attribute_divisor(const GlCall& call, VertexArrays* arrays, Word attribute, Word divisor);
void bind_vertex_buffer(const GlCall& call, VertexArrays* arrays, Word binding, Buffer* buffer, Word offset,
                        Word stride);
void bind_vertex_buffers(const GlCall& call, VertexArrays* arrays, Word first, Word count, Names names, Offsets offsets,
                         Names strides);
void set_element_buffer(const GlCall& call, VertexArrays* arrays, Buffer* buffer);
void enable_attribute(const GlCall& call, VertexArrays* arrays, Word attribute, bool on);
void enable_array(const GlCall& call, Word array, bool on);
inline void set_client_texture(const GlCall& call, Word unit) {
    call.state.client_switches.unit = static_cast<std::uint32_t>(unit_index(call, unit));
}
// For calls that set up arrays in ways that we do not follow.
void forget_arrays(const GlCall& call, VertexArrays* arrays);

void read_vertices(Command& command, const Run& vertices, const Run& instances, const ArraysRead& read);

void bind_transform_feedback(const GlCall& call, Word name);
void attach_feedback_buffer(const GlCall& call, Word feedback, Word index, Buffer* buffer, const Bytes& range);
inline void capture_vertices(const GlCall& call, bool on) { call.state.drawing.capturing_vertices = on; }

}  // namespace sharecheck
