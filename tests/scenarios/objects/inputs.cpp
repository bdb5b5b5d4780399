// Objects that a call reads besides its textures and vertices: depth attachments, and buffers of pixels and counts.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

// The loader has cleared `buffers` of a colour and a depth texture, which the renderer has attached as well.
struct Cleared {
    explicit Cleared(GLbitfield buffers) {
        attach();
        glFinish();
        loader([&] {
            attach();
            glClear(buffers);
        });
    }
    void attach() const {
        make_framebuffer(colour);
        GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, depth, 0);
    }

    const Renderer renderer;
    const GLuint colour = make_texture(), depth = make_depth_texture();
    Elsewhere loader{renderer};
};

void copy_depth_after_clearing(GLbitfield buffers) {
    const Cleared cleared(buffers);
    make_depth_texture();
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
    require_no_gl_error();
}

void draw_over_cleared_depth(bool with_test) {
    const Cleared cleared(GL_DEPTH_BUFFER_BIT);
    if (with_test) glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    draw();
}

void read_unflushed_buffer(GLenum target, void (*read)()) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    GLuint buffer = 0;
    loader([&] { buffer = make_buffer(); });
    GL(glBindBuffer)(target, buffer);
    read();
    require_no_gl_error();
}

// The renderer points its vertex array at a second buffer between a push and a pop. The loader changes the first.
void draw_after_pop(GLbitfield pushed) {
    const Renderer renderer;
    const GLuint vertices = generated(GL(glGenVertexArrays));
    GL(glBindVertexArray)(vertices);
    const GLuint first = make_buffer();
    fetch_vertices();
    glPushClientAttrib(pushed);
    make_buffer();
    fetch_vertices();
    glPopClientAttrib();
    glFinish();
    Elsewhere loader(renderer);
    loader([&] { return GL(glNamedBufferData)(first, sizeof some_bytes, some_bytes, GL_STATIC_DRAW); });
    draw();
}

}  // namespace

FIRES(pop_restores_the_changed_buffer, "change-not-flushed", "error") { draw_after_pop(GL_CLIENT_VERTEX_ARRAY_BIT); }
SILENT(pop_of_pixel_store_keeps_the_arrays, "change-not-flushed") { draw_after_pop(GL_CLIENT_PIXEL_STORE_BIT); }

FIRES(depth_copy_of_unflushed_depth, "change-not-flushed", "error") { copy_depth_after_clearing(GL_DEPTH_BUFFER_BIT); }
SILENT(depth_copy_beside_unflushed_colour, "change-not-flushed") { copy_depth_after_clearing(GL_COLOR_BUFFER_BIT); }
FIRES(depth_copy_beside_unflushed_stencil, "change-not-flushed", "warning") {
    copy_depth_after_clearing(GL_STENCIL_BUFFER_BIT);
}

FIRES(depth_test_against_unflushed_depth, "change-not-flushed", "warning") { draw_over_cleared_depth(true); }
SILENT(unflushed_depth_with_no_test, "change-not-flushed") { draw_over_cleared_depth(false); }

FIRES(pixels_drawn_from_unflushed_buffer, "change-not-flushed", "error") {
    read_unflushed_buffer(GL_PIXEL_UNPACK_BUFFER, [] { glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr); });
}

FIRES(list_compiled_from_unflushed_vertices, "change-not-flushed", "error") {
    read_unflushed_buffer(GL_ARRAY_BUFFER, [] {
        fetch_vertices();
        glNewList(glGenLists(1), GL_COMPILE);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glEndList();
    });
}

FIRES(draw_count_from_unflushed_buffer, "change-not-flushed", "error", .profiles = core) {
    read_unflushed_buffer(GL_PARAMETER_BUFFER_ARB, [] {
        make_buffer(GL_DRAW_INDIRECT_BUFFER);
        GL(glUseProgram)(make_program());
        GL(glMultiDrawArraysIndirectCountARB)(GL_TRIANGLES, nullptr, 0, 1, 0);
    });
}

FIRES(sampler_of_a_program_that_failed_to_link_again, "change-not-flushed", "warning", .profiles = core) {
    const Renderer renderer;
    const GLuint program = make_program("uniform sampler2D picture;", "texture(picture, vec2(0))");
    GL(glUseProgram)(program);
    GL(glAttachShader)(program, make_shader(GL_FRAGMENT_SHADER, "void main() {}"));
    GL(glLinkProgram)(program);
    Elsewhere loader(renderer);
    GLuint texture = 0;
    loader([&] { texture = make_texture(); });
    glBindTexture(GL_TEXTURE_2D, texture);
    draw();
}

}  // namespace scenario
