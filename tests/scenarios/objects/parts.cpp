// A change to one part of an object. It is an error where the other context's call must touch that part, a warning
// where it may, and nothing where it cannot.
#include <span>

#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

struct Case {
    const char* name;
    void (*prepare)();  // Before a glFinish. It makes the object, and leaves it bound.
    void (*write)(GLuint object);
    void (*read)(GLuint object);
};

void upload_box(GLint level, GLint x, GLsizei size, GLenum target = GL_TEXTURE_2D) {
    glTexSubImage2D(target, level, x, 0, size, size, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

void blank_texture() { make_texture(); }

void filled_texture() {
    make_texture();
    upload();
}

void texture_with_two_levels() {
    filled_texture();
    upload_box(1, 0, 2);
}

void copy_texels(GLuint texture, GLint level, GLint x) {
    GL(glCopyImageSubData)(texture, GL_TEXTURE_2D, level, x, 0, 0, make_texture(), GL_TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1);
}

void atlas() {
    filled_texture();
    upload_box(0, 2, 2);
}

void read_pixel(GLint x) {
    GLubyte pixel[4];
    glReadPixels(x, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

void read_attached(GLuint texture) {
    make_framebuffer(texture, GL_READ_FRAMEBUFFER);
    read_pixel(0);
}

void read_last_column(GLuint texture) {
    make_framebuffer(texture, GL_READ_FRAMEBUFFER);
    read_pixel(3);
}

void clear_box(GLuint texture, GLsizei size) {
    make_framebuffer(texture);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, size, size);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

void draw_box(GLuint texture, GLsizei size) {
    make_framebuffer(texture);
    GL(glUseProgram)(make_program());
    glViewport(0, 0, size, size);
    draw();
}

void blit_box(GLuint texture, GLint size) {
    make_framebuffer(make_texture(), GL_READ_FRAMEBUFFER);
    make_framebuffer(texture, GL_DRAW_FRAMEBUFFER);
    GL(glBlitFramebuffer)(0, 0, 4, 4, 0, size, size, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

void attach_level_1(GLuint texture) {
    make_framebuffer(0);
    GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 1);
}

void read_attached_level_1(GLuint texture) {
    attach_level_1(texture);
    read_pixel(0);
}

void generate_mipmaps(GLuint) { GL(glGenerateMipmap)(GL_TEXTURE_2D); }

void sample(GLuint) {
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, 0);
    sample_unit_0();
    draw();
    glDisable(GL_TEXTURE_2D);
}

constexpr Case met_texels[] = {
    {"the tile that is read", filled_texture, [](GLuint) { upload_box(0, 0, 2); }, read_attached},
    {"the box that is cleared", filled_texture, [](GLuint texture) { clear_box(texture, 2); }, read_attached},
    {"the generated level", filled_texture, generate_mipmaps, read_attached_level_1},
    {"a clear of all of an atlas", atlas, [](GLuint texture) { clear_box(texture, 4); }, sample},
    {"the corner that is copied", filled_texture, [](GLuint) { upload_box(0, 2, 2); },
     [](GLuint texture) { copy_texels(texture, 0, 3); }},
    {"the level that is copied", texture_with_two_levels, [](GLuint) { upload_box(1, 0, 2); },
     [](GLuint texture) { copy_texels(texture, 1, 0); }},
    {"all of an atlas", atlas, [](GLuint) { upload(); }, sample},
    {"a full blit, upside down", filled_texture, [](GLuint texture) { blit_box(texture, 4); }, sample},
};

constexpr Case possible_texels[] = {
    {"mipmaps for a sampler", filled_texture, generate_mipmaps, sample},
    {"the only contents", blank_texture, [](GLuint) { upload_box(0, 0, 2); }, sample},
    {"a full viewport", filled_texture, [](GLuint texture) { draw_box(texture, 4); }, read_last_column},
    {"the first tile", filled_texture, [](GLuint) { upload_box(0, 0, 2); }, sample},
    {"a finer level that streams in", texture_with_two_levels, [](GLuint) { upload(); }, sample},
};

constexpr Case other_texels[] = {
    {"a corner that is not copied", filled_texture, [](GLuint) { upload_box(0, 0, 2); },
     [](GLuint texture) { copy_texels(texture, 0, 2); }},
    {"a level that is not copied", filled_texture, [](GLuint) { upload(); },
     [](GLuint texture) { copy_texels(texture, 1, 0); }},
    {"a level that is not attached", filled_texture, [](GLuint) { upload(); }, read_attached_level_1},
    {"mipmaps of the level that is read", filled_texture, generate_mipmaps, read_attached},
    {"a small scissor box", filled_texture, [](GLuint texture) { clear_box(texture, 2); }, read_last_column},
    {"a small viewport", filled_texture, [](GLuint texture) { draw_box(texture, 2); }, read_last_column},
    {"a small blit", filled_texture, [](GLuint texture) { blit_box(texture, 2); }, read_last_column},
    {"another attached level", filled_texture,
     [](GLuint texture) {
         attach_level_1(texture);
         glClear(GL_COLOR_BUFFER_BIT);
     },
     read_attached},
};

const auto* const second_half = reinterpret_cast<const void*>(128);

void filled_buffer() { make_buffer(); }

void blank_buffer() {
    make_buffer();
    GL(glBufferData)(GL_ARRAY_BUFFER, 256, nullptr, GL_STREAM_DRAW);
}

void write_bytes(GLintptr offset, GLsizeiptr size) { GL(glBufferSubData)(GL_ARRAY_BUFFER, offset, size, some_bytes); }

void copy_bytes(GLintptr offset) {
    make_buffer(GL_COPY_WRITE_BUFFER);
    GL(glCopyBufferSubData)(GL_ARRAY_BUFFER, GL_COPY_WRITE_BUFFER, offset, 0, 16);
}

void flush_second_half(GLuint) {
    REQUIRE(GL(glMapBufferRange)(GL_ARRAY_BUFFER, 128, 128, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT));
    GL(glFlushMappedBufferRange)(GL_ARRAY_BUFFER, 0, 128);
    GL(glUnmapBuffer)(GL_ARRAY_BUFFER);
}

void draw_vertices(GLuint) {
    fetch_vertices();
    draw();
}

void draw_vertices_at_128(GLuint) {
    fetch_vertices();
    glVertexPointer(4, GL_FLOAT, 0, second_half);
    draw();
}

void draw_indices_at_128(GLuint buffer) {
    glDisableClientState(GL_VERTEX_ARRAY);
    GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, second_half);
}

constexpr Case met_bytes[] = {
    {"the first vertex", filled_buffer, [](GLuint) { write_bytes(128, 4); }, draw_vertices_at_128},
    {"the last index", filled_buffer, [](GLuint) { write_bytes(132, 2); }, draw_indices_at_128},
    {"the last byte that is copied", filled_buffer, [](GLuint) { write_bytes(143, 4); },
     [](GLuint) { copy_bytes(128); }},
    {"the only vertices", blank_buffer, [](GLuint) { write_bytes(0, 48); }, draw_vertices},
    {"all the vertices again",
     [] {
         blank_buffer();
         write_bytes(0, 48);
     },
     [](GLuint) { write_bytes(0, 48); }, draw_vertices},
};

constexpr Case possible_bytes[] = {
    {"a mapping's own offsets", filled_buffer, flush_second_half, [](GLuint) { copy_bytes(128); }},
};

constexpr Case other_bytes[] = {
    {"the bytes before those copied", filled_buffer, [](GLuint) { write_bytes(0, 128); },
     [](GLuint) { copy_bytes(128); }},
    {"a mapping of the other half", filled_buffer, flush_second_half, [](GLuint) { copy_bytes(0); }},
    {"the first half of a ring", filled_buffer, [](GLuint) { write_bytes(0, 128); }, draw_vertices_at_128},
    {"vertices before the first", filled_buffer, [](GLuint) { write_bytes(0, 16); },
     [](GLuint) {
         fetch_vertices();
         glDrawArrays(GL_TRIANGLES, 3, 3);
     }},
    {"the index after the last", filled_buffer, [](GLuint) { write_bytes(134, 2); }, draw_indices_at_128},
    {"pixels packed before those copied", filled_buffer,
     [](GLuint buffer) {
         GL(glBindBuffer)(GL_PIXEL_PACK_BUFFER, buffer);
         make_framebuffer(make_texture(), GL_READ_FRAMEBUFFER);
         glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
     },
     [](GLuint) { copy_bytes(128); }},
};

GLuint bound_object(GLenum binding) {
    GLint name = 0;
    glGetIntegerv(binding, &name);
    return static_cast<GLuint>(name);
}

// The loader never flushes.
void hand_over(std::span<const Case> textures, std::span<const Case> buffers) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    const auto run = [&](const Case& each, GLenum binding, auto bind_object, GLenum target) {
        each.prepare();
        const GLuint object = bound_object(binding);
        glFinish();
        loader([&] {
            bind_object(target, object);
            each.write(object);
        });
        bind_object(target, object);
        each.read(object);
        require_no_gl_error();
        planted(each.name);
    };
    for (const Case& each : textures) run(each, GL_TEXTURE_BINDING_2D, glBindTexture, GL_TEXTURE_2D);
    for (const Case& each : buffers) run(each, GL_ARRAY_BUFFER_BINDING, GL(glBindBuffer), GL_ARRAY_BUFFER);
}

void upload_face_and_copy(GLenum face) {
    const Renderer renderer;
    const GLuint copy = make_texture(), cube = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    GL(glTexStorage2D)(GL_TEXTURE_CUBE_MAP, 1, GL_RGBA8, 4, 4);
    for (GLenum each = 0; each < 6; ++each) upload_box(0, 0, 4, GL_TEXTURE_CUBE_MAP_POSITIVE_X + each);
    glFinish();
    Elsewhere loader(renderer);
    loader([&] {
        glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
        upload_box(0, 0, 4, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face);
    });
    GL(glCopyImageSubData)(cube, GL_TEXTURE_CUBE_MAP, 0, 0, 0, 3, copy, GL_TEXTURE_2D, 0, 0, 0, 0, 4, 4, 1);
    require_no_gl_error();
}

}  // namespace

FIRES(every_part_that_is_met, "change-not-flushed", "error") { hand_over(met_texels, met_bytes); }

FIRES(every_part_that_may_be_missed, "change-not-flushed", "warning") { hand_over(possible_texels, possible_bytes); }

SILENT(parts_that_are_apart, "change-not-flushed") { hand_over(other_texels, other_bytes); }

FIRES(cube_face_that_is_read, "change-not-flushed", "error") { upload_face_and_copy(3); }
SILENT(cube_face_that_is_not_read, "change-not-flushed") { upload_face_and_copy(0); }

SILENT(store_through_one_range, "change-not-flushed", .profiles = core) {
    const Renderer renderer;
    const GLuint buffer = make_buffer();
    glFinish();
    Elsewhere loader(renderer);
    loader([&] {
        GL(glUseProgram)(make_compute_program("layout(binding = 0) buffer Sums { float sum; };", "sum = 1."));
        GL(glBindBufferRange)(GL_SHADER_STORAGE_BUFFER, 0, buffer, 0, 16);
        GL(glDispatchCompute)(1, 1, 1);
    });
    copy_bytes(128);
}

SILENT(draws_of_nothing, "change-not-flushed") {
    const Renderer renderer;
    Elsewhere loader(renderer);
    GLuint texture = 0;
    loader([&] { texture = make_texture(); });
    glBindTexture(GL_TEXTURE_2D, texture);
    sample_unit_0();
    glDrawArrays(GL_TRIANGLES, 0, 0);
    glDrawElements(GL_TRIANGLES, 0, GL_UNSIGNED_SHORT, some_bytes);
    GL(glDrawArraysInstanced)(GL_TRIANGLES, 0, 3, 0);
    GL(glMultiDrawArrays)(GL_TRIANGLES, nullptr, nullptr, 0);
}

SILENT(writes_of_no_size, "change-not-flushed") {
    const Renderer renderer;
    const GLuint texture = make_texture(), buffer = make_buffer();
    sample_unit_0();
    glFinish();
    Elsewhere loader(renderer);
    loader([&] {
        glBindTexture(GL_TEXTURE_2D, texture);
        upload_box(0, 0, 0);
        GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
        write_bytes(0, 0);
        clear_box(texture, 0);
    });
    draw_vertices(buffer);
}

}  // namespace scenario
