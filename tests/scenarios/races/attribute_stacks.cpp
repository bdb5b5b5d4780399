// State that glPopAttrib and glPopClientAttrib bring back decides what the next call touches.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

void push_and_pop(GLbitfield groups, const std::function<void()>& change) {
    glPushAttrib(groups);
    change();
    glPopAttrib();
}

template <GLbitfield Groups>
void sample_after_binding_another(GLuint texture) {
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, texture);
    push_and_pop(Groups, one_level);
    draw();
}

template <GLbitfield Groups>
void sample_after_disabling(GLuint texture) {
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, texture);
    push_and_pop(Groups, [] { glDisable(GL_TEXTURE_2D); });
    draw();
}

template <GLbitfield Groups>
void clear_after_masking(GLuint texture) {
    push_and_pop(Groups, [] { glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE); });
    clear_texture(texture);
}

template <GLbitfield Groups>
void clear_after_scissoring(GLuint texture) {
    push_and_pop(Groups, [] {
        glEnable(GL_SCISSOR_TEST);
        glScissor(0, 0, 1, 1);
    });
    clear_texture(texture);
}

template <GLbitfield Groups>
void read_after_choosing_another(GLuint texture) {
    GLubyte pixel[4];
    make_framebuffer(texture);
    GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, one_level(), 0);
    push_and_pop(Groups, [] { glReadBuffer(GL_COLOR_ATTACHMENT1); });
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

template <GLbitfield Groups>
GLuint texture_after_choosing_mipmaps() {
    const GLuint texture = two_levels_with<GL_TEXTURE_MIN_FILTER, GL_LINEAR>();
    push_and_pop(Groups, [] { glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR); });
    return texture;
}

template <GLbitfield Groups>
void unpack_after_skipping_rows(GLuint buffer) {
    glPushClientAttrib(Groups);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 8);
    glPopClientAttrib();
    unpack_from(buffer);
}

template <GLbitfield Groups>
void draw_after_moving_the_array(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    fetch_vertices();
    glPushClientAttrib(Groups);
    glVertexPointer(4, GL_FLOAT, 0, reinterpret_cast<const void*>(128));
    glPopClientAttrib();
    draw();
}

constexpr Race accesses_after_a_pop[] = {
    {"a texture binding", one_level, upload_level<0>, sample_after_binding_another<GL_TEXTURE_BIT>},
    {"an enable", one_level, upload_level<0>, sample_after_disabling<GL_ENABLE_BIT>},
    {"an enable in its own group", one_level, upload_level<0>, sample_after_disabling<GL_TEXTURE_BIT>},
    {"a filter", texture_after_choosing_mipmaps<GL_TEXTURE_BIT>, upload_level<0>, sample},
    {"the colour mask", one_level, clear_after_masking<GL_COLOR_BUFFER_BIT>, sample},
    {"the scissor test", one_level, clear_after_scissoring<GL_SCISSOR_BIT>, copy_texel<0, 3>},
    {"the read buffer", one_level, upload_level<0>, read_after_choosing_another<GL_PIXEL_MODE_BIT>},
    {"the pixel store", vertex_buffer, write_bytes<0, 4>, unpack_after_skipping_rows<GL_CLIENT_PIXEL_STORE_BIT>},
    {"an array's offset", vertex_buffer, write_bytes<0, 4>, draw_after_moving_the_array<GL_CLIENT_VERTEX_ARRAY_BIT>},
};

constexpr Race no_accesses_after_a_pop[] = {
    {"a binding that was not pushed", one_level, upload_level<0>, sample_after_binding_another<GL_ENABLE_BIT>},
    {"an enable that was not pushed", one_level, upload_level<0>, sample_after_disabling<GL_COLOR_BUFFER_BIT>},
    {"a mask that was not pushed", one_level, clear_after_masking<GL_ENABLE_BIT>, sample},
    {"a scissor box that was not pushed", one_level, clear_after_scissoring<GL_VIEWPORT_BIT>, copy_texel<0, 3>},
    {"a read buffer that was not pushed", one_level, upload_level<0>, read_after_choosing_another<GL_ENABLE_BIT>},
    {"a pixel store that was not pushed", vertex_buffer, write_bytes<0, 4>,
     unpack_after_skipping_rows<GL_CLIENT_VERTEX_ARRAY_BIT>},
    {"an array that was not pushed", vertex_buffer, write_bytes<0, 4>,
     draw_after_moving_the_array<GL_CLIENT_PIXEL_STORE_BIT>},
    {"a small viewport", one_level,
     [](GLuint texture) {
         glViewport(0, 0, 1, 1);
         push_and_pop(GL_VIEWPORT_BIT, [] { glViewport(0, 0, 4, 4); });
         draw_into(texture);
     },
     copy_texel<0, 3>},
    {"the active unit", one_level, upload_level<0>,
     [](GLuint texture) {
         glEnable(GL_TEXTURE_2D);
         GL(glActiveTexture)(GL_TEXTURE1);
         push_and_pop(GL_TEXTURE_BIT, [] { return GL(glActiveTexture)(GL_TEXTURE0); });
         glBindTexture(GL_TEXTURE_2D, texture);
         draw();
     }},
};

}  // namespace

FIRES(every_access_that_a_pop_brings_back, "change-not-flushed", "error") { run_races(accesses_after_a_pop); }
SILENT(every_access_that_a_pop_leaves_out, "change-not-flushed") { run_races(no_accesses_after_a_pop); }

SILENT(pop_restores_draw_buffer, "change-not-flushed") {
    const auto clear_the_other_attachment = [](GLuint texture) {
        make_framebuffer(one_level());
        GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, texture, 0);
        push_and_pop(GL_COLOR_BUFFER_BIT, [] { glDrawBuffer(GL_COLOR_ATTACHMENT1); });
        glClear(GL_COLOR_BUFFER_BIT);
    };
    run_race(one_level, clear_the_other_attachment, sample);
}

}  // namespace scenario::races
