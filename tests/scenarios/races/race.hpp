// Tables of races: two contexts take one step each on the same object. Also the steps that several tables use.
#pragma once

#include <initializer_list>
#include <span>

#include "tests/scenarios/objects/props.hpp"

namespace scenario::races {

struct Race {
    const char* name;
    GLuint (*prepare)();  // Makes the object in a third context, which then finishes.
    void (*first)(GLuint object);
    void (*second)(GLuint object);
    unsigned profiles = all_profiles;
};

// What comes between the two steps.
enum class Between {
    nothing,
    flush,
    context_switch,  // Both steps are on one thread, and the switch flushes the first.
    fence,
};

// Each step gets a new context, so that none inherits another's state. Each race counts as one planted mistake.
void run_races(std::span<const Race> table, Between between = Between::nothing);
void run_race(GLuint (*prepare)(), void (*first)(GLuint), void (*second)(GLuint), Between between = Between::nothing);

// Textures are 4 by 4 and have contents. Buffers have 256 bytes. These leave the object bound.
GLuint one_level();
GLuint two_levels();
GLuint mutable_texture();
GLuint vertex_buffer();
GLuint buffer_with_storage(GLbitfield flags);

template <GLenum Parameter, GLint Value>
void set_parameter(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, Parameter, Value);
}

template <GLenum Parameter, GLint Value>
GLuint two_levels_with() {
    const GLuint texture = two_levels();
    set_parameter<Parameter, Value>(texture);
    return texture;
}

template <GLint Level>
void upload_level(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexSubImage2D(GL_TEXTURE_2D, Level, 0, 0, 4 >> Level, 4 >> Level, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

template <GLint X>
void upload_column(GLuint texture) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, X, 0, 1, 4, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

// Reads one texel.
template <GLint Level, GLint X = 0>
void copy_texel(GLuint texture) {
    GL(glCopyImageSubData)(texture, GL_TEXTURE_2D, Level, X, 0, 0, make_texture(), GL_TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1);
}

template <GLintptr Offset = 0, GLsizeiptr Size = sizeof some_bytes>
void write_bytes(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(glBufferSubData)(GL_ARRAY_BUFFER, Offset, Size, some_bytes);
}

template <GLintptr Offset = 0, GLsizeiptr Size = 4>
void copy_bytes(GLuint buffer) {
    make_buffer(GL_COPY_WRITE_BUFFER);
    GL(glBindBuffer)(GL_COPY_READ_BUFFER, buffer);
    GL(glCopyBufferSubData)(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, Offset, 0, Size);
}

void new_texture_store(GLuint texture);
void new_buffer_store(GLuint buffer);
void clear_texture(GLuint texture);
// Reads the first 64 bytes, unless the pixel-store state says otherwise.
void unpack_from(GLuint buffer);

// No draw here has a triangle with an area: llvmpipe can crash when two threads rasterise with textures at once.
void draw_plain();
void draw_into(GLuint texture);
void sample(GLuint texture);
// Reads the first 48 bytes.
void draw_vertices(GLuint buffer);
// Reads the first 6 bytes.
void draw_indices(GLuint buffer);
// Reads all of the vertex array, as far as anyone can tell.
void draw_indirect_vertices(GLuint buffer);

// Compiles the commands, and does not run them.
GLuint new_list_of(const std::function<void()>& commands);

// Unlike make_program, this does not read the link's status.
GLuint start_link(std::initializer_list<GLuint> shaders);
GLint link_status(GLuint program);
GLuint vertex_shader();
GLuint fragment_shader();

// These ask for the resource's location, so that a capture too proves it active.
// Uses a fragment shader that writes `colour` and has this sampler.
void use_fragment_shader(const std::string& code, const char* sampler = "picture");
// Uses a vertex shader that has this attribute.
void use_vertex_shader(const std::string& code, const char* attribute);
// Makes draws read unit 0.
void use_sampler();
// Makes draws read the first texel of unit 0's buffer texture.
void use_buffer_sampler();
// Makes draws read one vec4 for each vertex from the buffer.
void use_vertices(GLuint buffer, GLsizei stride = 0, GLintptr offset = 0);

}  // namespace scenario::races
