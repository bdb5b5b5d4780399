// A draw reads its attachments when it blends, or tests depth or stencil.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

void attach_depth_and_stencil(GLuint texture) {
    make_framebuffer(make_texture());
    GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
}

template <GLbitfield Buffers>
void clear_attachment(GLuint texture) {
    attach_depth_and_stencil(texture);
    glClear(Buffers);
}

// With the writes masked, the test's read is the only access.
template <GLenum Test>
void draw_with_test(GLuint texture) {
    attach_depth_and_stencil(texture);
    glEnable(Test);
    glDepthMask(GL_FALSE);
    glStencilMask(0);
    glStencilFunc(GL_EQUAL, 0, 0xFF);
    draw_plain();
}

void blend_into(GLuint texture) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    draw_into(texture);
}

// Between two new framebuffers, of which only the one at `Target` has depth.
template <GLenum Target>
void blit_with_depth_on_one_side(GLuint texture) {
    make_framebuffer(one_level(), GL_READ_FRAMEBUFFER);
    make_framebuffer(one_level(), GL_DRAW_FRAMEBUFFER);
    GL(glFramebufferTexture2D)(Target, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
    GL(glBlitFramebuffer)(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
}

template <GLint X>
void blit_to_surface_at(GLuint texture) {
    make_framebuffer(texture, GL_READ_FRAMEBUFFER);
    GL(glBlitFramebuffer)(0, 0, 4, 4, X, 0, X + 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

constexpr Race attachment_reads[] = {
    {"blending over an upload", one_level, upload_column<3>, blend_into},
    {"blending over a draw", one_level, draw_into, blend_into},
    {"the depth test", make_depth_texture, clear_attachment<GL_DEPTH_BUFFER_BIT>, draw_with_test<GL_DEPTH_TEST>},
    {"the stencil test", make_depth_texture, clear_attachment<GL_STENCIL_BUFFER_BIT>, draw_with_test<GL_STENCIL_TEST>},
};

constexpr Race attachments_left_alone[] = {
    {"blending in a small viewport", one_level, upload_column<3>,
     [](GLuint texture) {
         glViewport(0, 0, 3, 4);
         blend_into(texture);
     }},
    {"blending in a small scissor box", one_level, upload_column<0>,
     [](GLuint texture) {
         glEnable(GL_SCISSOR_TEST);
         glScissor(1, 0, 3, 4);
         blend_into(texture);
     }},
    {"neither test", make_depth_texture, clear_attachment<GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT>,
     [](GLuint texture) {
         attach_depth_and_stencil(texture);
         draw_plain();
     }},
    {"two depth tests", make_depth_texture, draw_with_test<GL_DEPTH_TEST>, draw_with_test<GL_DEPTH_TEST>},
    {"two stencil tests", make_depth_texture, draw_with_test<GL_STENCIL_TEST>, draw_with_test<GL_STENCIL_TEST>},
    {"a blit of depth that the source lacks", make_depth_texture, blit_with_depth_on_one_side<GL_DRAW_FRAMEBUFFER>,
     sample},
    {"a blit of depth that the target lacks", make_depth_texture, clear_attachment<GL_DEPTH_BUFFER_BIT>,
     blit_with_depth_on_one_side<GL_READ_FRAMEBUFFER>},
    {"a blit over the target's edge", one_level, upload_column<0>, blit_to_surface_at<-2>},
    {"a blit in a small scissor box", one_level, upload_column<3>,
     [](GLuint texture) {
         glEnable(GL_SCISSOR_TEST);
         glScissor(0, 0, 2, 4);
         blit_to_surface_at<0>(texture);
     }},
    {"a clear in a scissor box that was set by index", one_level,
     [](GLuint texture) {
         glEnable(GL_SCISSOR_TEST);
         GL(glScissorIndexed)(0, 2, 0, 2, 4);
         clear_texture(texture);
     },
     copy_texel<0>},
};

}  // namespace

FIRES(every_attachment_that_a_draw_reads, "change-not-flushed", "warning", .profiles = compatibility | es) {
    run_races(attachment_reads);
}

SILENT(every_attachment_that_a_draw_leaves_alone, "change-not-flushed") { run_races(attachments_left_alone); }

FIRES(depth_cleared_under_a_test, "write-after-read", "warning") {
    run_race(make_depth_texture, draw_with_test<GL_DEPTH_TEST>, clear_attachment<GL_DEPTH_BUFFER_BIT>);
}

// Only the geometry keeps the draw inside its tile, and sharecheck does not follow geometry.
FIRES(atlas_tile_drawn, "change-not-flushed", "warning") { run_race(one_level, draw_into, sample); }

}  // namespace scenario::races
