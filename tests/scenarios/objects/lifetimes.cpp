// Deleted objects, and what keeps them alive.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

GLuint texture_deleted_by_a_sibling(const Renderer& renderer) {
    const GLuint texture = make_texture();
    Elsewhere sibling(renderer);
    sibling([&] { glDeleteTextures(1, &texture); });
    return texture;
}

}  // namespace

FIRES(bind_after_delete_fails, "object-use-after-delete", "error", .profiles = core) {
    const Renderer renderer;
    glBindTexture(GL_TEXTURE_2D, texture_deleted_by_a_sibling(renderer));
    REQUIRE(glGetError() == GL_INVALID_OPERATION);
}

FIRES(bind_after_delete_creates, "object-use-after-delete", "warning", .profiles = compatibility | es) {
    const Renderer renderer;
    glBindTexture(GL_TEXTURE_2D, texture_deleted_by_a_sibling(renderer));
    sample_unit_0();
    draw();
}

FIRES(every_kind_after_delete, "object-use-after-delete", "error") {
    const Renderer renderer;
    const GLuint renderbuffer = make_renderbuffer(), sampler = generated(GL(glGenSamplers)), program = make_program();
    const GLuint array = generated(GL(glGenVertexArrays));
    GLsync fence = flushed_fence();
    GL(glDeleteVertexArrays)(1, &array);
    Elsewhere sibling(renderer);
    sibling([&] {
        GL(glDeleteRenderbuffers)(1, &renderbuffer);
        GL(glDeleteSamplers)(1, &sampler);
        GL(glDeleteProgram)(program);
        GL(glDeleteSync)(fence);
    });
    GL(glBindRenderbuffer)(GL_RENDERBUFFER, renderbuffer);
    GL(glBindSampler)(0, sampler);
    GL(glUseProgram)(program);
    GL(glBindVertexArray)(array);
    wait_on_server(fence);
    for (const char* kind : {"renderbuffer", "sampler", "program", "vertex array", "sync"}) planted(kind);
}

FIRES(call_deleted_list, "object-use-after-delete", "warning") {
    const Renderer renderer;
    const GLuint list = glGenLists(1);
    glDeleteLists(list, 1);
    glCallList(list);
}

FIRES(name_outlives_its_group, "object-use-after-delete", "error") {
    const Renderer first;
    const GLuint program = make_program();
    const Renderer successor;
    destroy_context(first.context);
    GL(glUseProgram)(program);
}

FIRES(vertex_array_outlives_its_context, "object-use-after-delete", "error", .profiles = all_profiles) {
    const Renderer first;
    const GLuint array = generated(GL(glGenVertexArrays));
    const Renderer successor({.share = first.context});
    destroy_context(first.context);
    GL(glBindVertexArray)(array);
    REQUIRE(glGetError() == GL_INVALID_OPERATION);
}

FIRES(ext_framebuffer_after_delete, "object-use-after-delete", "warning") {
    const Renderer renderer;
    const GLuint framebuffer = generated(GL(glGenFramebuffersEXT));
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, framebuffer);
    GL(glDeleteFramebuffersEXT)(1, &framebuffer);
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, framebuffer);
}

SILENT(draw_through_an_old_binding, "object-use-after-delete", .profiles = all_profiles) {
    const Renderer renderer;
    sample_unit_0();
    texture_deleted_by_a_sibling(renderer);
    draw();
}

SILENT(reused_name_is_another_object, "change-not-flushed") {
    const Renderer renderer;
    constexpr GLuint chosen = 77;
    glBindTexture(GL_TEXTURE_2D, chosen);
    GL(glTexStorage2D)(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    Elsewhere sibling(renderer);
    sibling([&] {
        glDeleteTextures(1, &chosen);
        glBindTexture(GL_TEXTURE_2D, chosen);
        GL(glTexStorage2D)(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    });
    sample_unit_0();
    draw();
}

SILENT(program_in_use_keeps_its_name, "object-use-after-delete", .profiles = core | es) {
    const Renderer renderer;
    const GLuint program = make_program();
    GLuint shader = 0;
    GL(glGetAttachedShaders)(program, 1, nullptr, &shader);
    GL(glUseProgram)(program);
    Elsewhere sibling(renderer);
    sibling([&] {
        GL(glDeleteShader)(shader);
        GL(glDeleteProgram)(program);
    });
    GLint deleted = 0;
    GL(glGetShaderiv)(shader, GL_DELETE_STATUS, &deleted);
    GL(glGetProgramiv)(program, GL_DELETE_STATUS, &deleted);
    REQUIRE(deleted);
    draw();
}

FIRES(deleted_while_a_sibling_binds_it, "object-deleted-while-bound", "note") {
    const Renderer renderer;
    texture_deleted_by_a_sibling(renderer);
}

SILENT(deleted_while_only_the_caller_binds_it, "object-deleted-while-bound") {
    const Renderer renderer;
    const Elsewhere sibling(renderer);
    const GLuint texture = make_texture();
    glDeleteTextures(1, &texture);
}

FIRES(program_ends_with_the_last_context_that_used_it, "object-use-after-delete", "error", .profiles = core) {
    const Renderer renderer;
    const GLuint program = make_program();
    Context user = nullptr;
    {
        Elsewhere elsewhere(renderer);
        elsewhere([&] { return GL(glUseProgram)(program); });
        user = elsewhere.context;
    }
    GL(glDeleteProgram)(program);
    destroy_context(user);
    GL(glUseProgram)(program);
}

}  // namespace scenario
