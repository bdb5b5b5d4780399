// What a display list holds takes effect when it is called, and its data is taken when it is compiled.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

constexpr GLuint unpacking_list = 1000;

GLuint buffer_that_a_list_unpacked() {
    const GLuint buffer = make_buffer(GL_PIXEL_UNPACK_BUFFER);
    compile_list(unpacking_list,
                 [] { glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, nullptr); });
    GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, 0);
    return buffer;
}

void call_the_unpacking_list(GLuint buffer) {
    make_texture();
    GL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, buffer);
    glCallList(unpacking_list);
}

void compile_an_upload_by_name(GLuint texture) {
    new_list_of([&] {
        GL(glTextureSubImage2DEXT)(texture, GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
    });
}

void clear_after_compiling_draw_buffers(GLuint texture) {
    make_framebuffer(one_level());
    GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, texture, 0);
    new_list_of([] {
        constexpr GLenum second = GL_COLOR_ATTACHMENT1;
        GL(glDrawBuffers)(1, &second);
    });
    glClear(GL_COLOR_BUFFER_BIT);
}

constexpr Race accesses_that_lists_avoid[] = {
    {"pixels that were unpacked at the compile", buffer_that_a_list_unpacked, write_bytes<>, call_the_unpacking_list},
    {"an upload that is only compiled", one_level, compile_an_upload_by_name, sample},
    {"draw buffers that are only compiled", one_level, clear_after_compiling_draw_buffers, sample},
};

// A question to the driver before glCallLists would come between glBegin and glEnd, and raise a GL error.
void end_a_primitive_in_a_list() {
    const Renderer renderer;
    const Elsewhere sibling(renderer);
    const GLuint program = make_program();
    const GLuint lists[] = {new_list_of(glEnd), new_list_of([&] {
                                GL(glUseProgram)(program);
                                glRectf(0, 0, 0, 0);
                            })};
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glCallLists(2, GL_UNSIGNED_INT, lists);
    require_no_gl_error();
}

}  // namespace

SILENT(every_access_that_a_list_avoids, "change-not-flushed") {
    run_races(accesses_that_lists_avoid);
    end_a_primitive_in_a_list();
}

}  // namespace scenario::races
