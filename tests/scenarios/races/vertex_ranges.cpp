// Which bytes of its vertex and index buffers a draw reads. A vertex has 16 bytes.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

template <GLint First, GLsizei Stride = 0, GLintptr Offset = 0>
void draw_triangle(GLuint buffer) {
    use_vertices(buffer, Stride, Offset);
    glDrawArrays(GL_TRIANGLES, First, 3);
}

// Bytes 128 to 175.
void draw_through_vertex_binding(GLuint buffer) {
    use_vertices(buffer);
    GL(glVertexAttribFormat)(0, 4, GL_FLOAT, GL_FALSE, 32);
    GL(glBindVertexBuffer)(0, buffer, 96, 16);
    draw();
}

template <GLuint Divisor, GLuint BaseInstance = 0>
void draw_four_instances(GLuint buffer) {
    use_vertices(buffer);
    GL(glVertexAttribDivisor)(0, Divisor);
    if (BaseInstance)
        GL(glDrawArraysInstancedBaseInstance)(GL_TRIANGLES, 0, 3, 4, BaseInstance);
    else
        GL(glDrawArraysInstanced)(GL_TRIANGLES, 0, 3, 4);
}

// Bytes 48 to 95, and 144 to 191.
void draw_two_triangles(GLuint buffer) {
    constexpr GLint firsts[] = {3, 9};
    constexpr GLsizei counts[] = {3, 3};
    use_vertices(buffer);
    GL(glMultiDrawArrays)(GL_TRIANGLES, firsts, counts, 2);
}

// Bytes 16 to 21, and 64 to 69.
void draw_two_runs_of_indices(GLuint buffer) {
    const void* const starts[] = {reinterpret_cast<const void*>(16), reinterpret_cast<const void*>(64)};
    constexpr GLsizei counts[] = {3, 3};
    GL(glUseProgram)(make_program());
    GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, buffer);
    GL(glMultiDrawElements)(GL_TRIANGLES, counts, GL_UNSIGNED_SHORT, starts, 2);
}

void draw_indexed_vertices(GLuint buffer) {
    use_vertices(buffer);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, nullptr);
}

template <GLint BaseVertex>
void draw_range_of_four(GLuint buffer) {
    use_vertices(buffer);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER);
    if (BaseVertex)
        GL(glDrawRangeElementsBaseVertex)(GL_TRIANGLES, 0, 3, 3, GL_UNSIGNED_SHORT, nullptr, BaseVertex);
    else
        GL(glDrawRangeElements)(GL_TRIANGLES, 0, 3, 3, GL_UNSIGNED_SHORT, nullptr);
}

void draw_conditionally(GLuint buffer) {
    const GLuint query = generated(GL(glGenQueries));
    GL(glBeginQuery)(GL_SAMPLES_PASSED, query);
    GL(glEndQuery)(GL_SAMPLES_PASSED);
    GL(glBeginConditionalRender)(query, GL_QUERY_WAIT);
    draw_vertices(buffer);
    GL(glEndConditionalRender)();
}

void draw_through_attribute(GLuint index, GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(glVertexAttribPointer)(index, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
    GL(glEnableVertexAttribArray)(index);
    draw();
}

void draw_third_matrix_column(GLuint buffer) {
    use_vertex_shader("layout(location = 1) in mat4 pose; void main() { gl_Position = pose * vec4(1); }", "pose");
    draw_through_attribute(3, buffer);
}

void draw_attribute_behind_a_branch(GLuint buffer) {
    use_vertex_shader(
        "layout(location = 0) in vec4 place; uniform bool placed;"
        "void main() { gl_Position = vec4(0); if (placed) gl_Position = place; }",
        "place");
    draw_through_attribute(0, buffer);
}

// Twice as many as a byte can number.
GLuint buffer_of_512_vertices() {
    const GLuint buffer = make_buffer();
    GL(glBufferData)(GL_ARRAY_BUFFER, 8192, nullptr, GL_STATIC_DRAW);
    return buffer;
}

void draw_with_byte_indices(GLuint buffer) {
    use_vertices(buffer);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, nullptr);
}

constexpr Race fetched_bytes[] = {
    {"the last vertex", vertex_buffer, write_bytes<92, 4>, draw_triangle<3>},
    {"a stride and an offset", vertex_buffer, write_bytes<124, 4>, draw_triangle<1, 32, 16>},
    {"a vertex binding's offsets", vertex_buffer, write_bytes<172, 4>, draw_through_vertex_binding, desktop},
    {"the last instance", vertex_buffer, write_bytes<60, 4>, draw_four_instances<1>},
    {"a base instance", vertex_buffer, write_bytes<156, 4>, draw_four_instances<2, 8>, desktop},
    {"the second of two draws", vertex_buffer, write_bytes<188, 4>, draw_two_triangles, desktop},
    {"the second run of indices", vertex_buffer, write_bytes<68, 2>, draw_two_runs_of_indices, desktop},
    {"all that indices can choose", vertex_buffer, write_bytes<>, draw_indexed_vertices},
    {"all of a declared range", vertex_buffer, write_bytes<0, 64>, draw_range_of_four<0>},
    {"all of a range after a base vertex", vertex_buffer, write_bytes<128, 64>, draw_range_of_four<8>},
    {"a matrix's third column", vertex_buffer, write_bytes<>, draw_third_matrix_column},
};

constexpr Race bytes_that_may_be_fetched[] = {
    {"some that indices can choose", vertex_buffer, write_bytes<0, 128>, draw_indexed_vertices},
    {"some of a declared range", vertex_buffer, write_bytes<48, 16>, draw_range_of_four<0>},
    {"an indirect draw", vertex_buffer, write_bytes<>, draw_indirect_vertices},
    {"conditional rendering", vertex_buffer, write_bytes<>, draw_conditionally},
    {"an attribute behind a branch", vertex_buffer, write_bytes<>, draw_attribute_behind_a_branch},
};

constexpr Race unfetched_bytes[] = {
    {"before the first vertex", vertex_buffer, write_bytes<0, 48>, draw_triangle<3>},
    {"after the last vertex", vertex_buffer, write_bytes<96, 160>, draw_triangle<3>},
    {"the rest of the last stride", vertex_buffer, write_bytes<80, 16>, draw_triangle<0, 32>},
    {"before a vertex binding's offsets", vertex_buffer, write_bytes<0, 128>, draw_through_vertex_binding},
    {"after the instances that a divisor leaves", vertex_buffer, write_bytes<32, 224>, draw_four_instances<2>},
    {"before the base instance", vertex_buffer, write_bytes<0, 128>, draw_four_instances<2, 8>},
    {"before two draws", vertex_buffer, write_bytes<0, 48>, draw_two_triangles},
    {"after two runs of indices", vertex_buffer, write_bytes<70, 2>, draw_two_runs_of_indices},
    {"after a declared range", vertex_buffer, write_bytes<64, 192>, draw_range_of_four<0>},
    {"before a base vertex", vertex_buffer, write_bytes<0, 128>, draw_range_of_four<8>},
    {"beyond what a byte can index", buffer_of_512_vertices, write_bytes<4096, 16>, draw_with_byte_indices},
};

constexpr Race bytes_between_vertices[] = {
    {"an interleaved attribute that is off", vertex_buffer, write_bytes<16, 16>, draw_triangle<0, 32>},
    {"between two draws", vertex_buffer, write_bytes<96, 48>, draw_two_triangles},
    {"between two runs of indices", vertex_buffer, write_bytes<22, 42>, draw_two_runs_of_indices},
};

}  // namespace

FIRES(every_vertex_that_is_fetched, "change-not-flushed", "error", .profiles = core | es) { run_races(fetched_bytes); }

FIRES(every_vertex_that_may_be_fetched, "change-not-flushed", "warning", .profiles = core) {
    run_races(bytes_that_may_be_fetched);
}

SILENT(every_vertex_that_is_not_fetched, "change-not-flushed", .profiles = core) { run_races(unfetched_bytes); }
SILENT(every_gap_between_vertices, "change-not-flushed", .profiles = core) { run_races(bytes_between_vertices); }

}  // namespace scenario::races
