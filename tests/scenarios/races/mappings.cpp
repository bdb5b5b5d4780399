// A buffer that one context has mapped while another uses it.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

template <GLintptr Offset, GLsizeiptr Size>
void map_bytes(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, Offset, Size, GL_MAP_WRITE_BIT));
}

constexpr auto map_all = map_bytes<0, 256>;

// The driver is free to refuse the use.
template <void (*Use)(GLuint)>
void attempt(GLuint buffer) {
    Use(buffer);
    const GLenum error = glGetError();
    REQUIRE(error == GL_NO_ERROR || error == GL_INVALID_OPERATION);
}

void copy_into(GLuint buffer) {
    make_buffer(GL_COPY_READ_BUFFER);
    GL(glBindBuffer)(GL_COPY_WRITE_BUFFER, buffer);
    GL(glCopyBufferSubData)(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 16);
}

void read_block_behind_a_branch(GLuint buffer) {
    GL(glUseProgram)
    (make_program("layout(binding = 0) uniform Paint { vec4 paint; }; uniform bool painted;",
                  "painted ? paint : vec4(1)"));
    GL(glBindBufferBase)(GL_UNIFORM_BUFFER, 0, buffer);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void invalidate_bytes(GLuint buffer) { GL(glInvalidateBufferData)(buffer); }

constexpr GLbitfield persistent_writes = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT;

GLuint persistent_buffer() { return buffer_with_storage(persistent_writes | GL_MAP_COHERENT_BIT); }

GLubyte* map_persistently(GLuint buffer, GLbitfield access) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    void* bytes = GL(glMapBufferRange)(GL_ARRAY_BUFFER, 0, sizeof some_bytes, persistent_writes | access);
    REQUIRE(bytes);
    return static_cast<GLubyte*>(bytes);
}

constexpr Race uses_of_a_mapped_buffer[] = {
    {"vertices outside the mapping", vertex_buffer, map_bytes<128, 128>, attempt<draw_vertices>},
    {"indices", vertex_buffer, map_all, attempt<draw_indices>},
    {"a copy's source", vertex_buffer, map_all, attempt<copy_bytes<>>},
    {"a copy's target", vertex_buffer, map_all, attempt<copy_into>},
    {"pixels", vertex_buffer, map_all, attempt<unpack_from>},
    {"an upload into the mapping", vertex_buffer, map_bytes<128, 128>, attempt<write_bytes<126, 4>>},
    {"an invalidation", vertex_buffer, map_all, attempt<invalidate_bytes>, desktop},
};

constexpr Race legal_beside_a_mapping[] = {
    {"a new store, which ends the mapping", vertex_buffer, map_all,
     [](GLuint buffer) {
         new_buffer_store(buffer);
         draw_vertices(buffer);
     }},
    {"an upload outside the mapping", vertex_buffer, map_bytes<128, 128>, write_bytes<0, 128>},
    {"a binding that the draw does not use", vertex_buffer, map_all,
     [](GLuint buffer) {
         GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
         draw_plain();
     }},
    {"a mapping that has ended", vertex_buffer,
     [](GLuint buffer) {
         map_all(buffer);
         GL(glUnmapBuffer)(GL_ARRAY_BUFFER);
         glFinish();
     },
     draw_vertices},
    {"a persistent mapping", persistent_buffer,
     [](GLuint buffer) { map_persistently(buffer, GL_MAP_FLUSH_EXPLICIT_BIT); }, draw_vertices},
};

}  // namespace

FIRES(draw_while_mapped, "buffer-mapped-elsewhere", "error") {
    run_race(vertex_buffer, map_all, attempt<draw_vertices>);
}

FIRES(every_use_of_a_mapped_buffer, "buffer-mapped-elsewhere", "error", .profiles = core | es) {
    run_races(uses_of_a_mapped_buffer);
}

FIRES(possible_use_of_a_mapped_buffer, "buffer-mapped-elsewhere", "warning", .profiles = core) {
    run_race(vertex_buffer, map_all, attempt<read_block_behind_a_branch>);
}

SILENT(every_legal_call_beside_a_mapping, "buffer-mapped-elsewhere", .profiles = core) {
    run_races(legal_beside_a_mapping);
}

// Only the half that is not drawn is written, but no call says so.
FIRES(map_whole_write_half, "change-not-flushed", "warning") {
    const auto write_second_half = [](GLuint buffer) {
        static_cast<GLubyte*>(GL(glMapNamedBuffer)(buffer, GL_WRITE_ONLY))[128] = 1;
        GL(glUnmapNamedBuffer)(buffer);
    };
    run_race(vertex_buffer, write_second_half, draw_vertices);
}

// A race that no call shows. test_unchecked_races.py reads what the report says of this and the next.
SILENT(persistent_overwrite, "write-after-read") {
    const Renderer renderer;
    const GLuint buffer = persistent_buffer();
    GLubyte* vertices = map_persistently(buffer, GL_MAP_COHERENT_BIT);
    glFinish();
    Elsewhere loader(renderer);
    draw_vertices(buffer);
    loader([&] { vertices[0] = 1; });
}

SILENT(persistent_mapping_in_a_lone_context, "write-after-read") {
    const Renderer renderer;
    const GLuint buffer = persistent_buffer();
    map_persistently(buffer, GL_MAP_COHERENT_BIT)[0] = 1;
    draw_vertices(buffer);
    require_no_gl_error();
}

}  // namespace scenario::races
