// Which share group a name belongs to.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

struct SharedKinds {
    GLuint texture = make_texture(), buffer = make_buffer(), renderbuffer = make_renderbuffer();
    GLuint sampler = generated(GL(glGenSamplers));
    GLuint shader = make_shader(GL_VERTEX_SHADER, "void main() {}"), program = make_program();
    GLsync fence = flushed_fence();
};

// Six calls, each of which needs an existing object in every profile.
void use_shared_kinds(const SharedKinds& made) {
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, generated(GL(glGenFramebuffers)));
    GL(glFramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, made.texture, 0);
    GL(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, made.renderbuffer);
    GL(glBindSampler)(0, made.sampler);
    GL(glCompileShader)(made.shader);
    GL(glUseProgram)(made.program);
    wait_on_server(made.fence);
}

GLuint texture_of(Elsewhere& other) {
    GLuint texture = 0;
    other([&] { texture = make_texture(); });
    return texture;
}

GLuint bordered_texture(GLint border) {
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4 + 2 * border, 4 + 2 * border, border, GL_RGBA, GL_UNSIGNED_BYTE,
                 some_bytes);
    glFinish();
    return texture;
}

void show_border_to_core(GLint border) {
    const Renderer renderer;
    const GLuint texture = bordered_texture(border);
    Elsewhere viewer({.share = renderer.context, .profile = core});
    viewer([&] { glBindTexture(GL_TEXTURE_2D, texture); });
}

}  // namespace

FIRES(every_kind_from_another_group, "object-wrong-share-group", "error", .profiles = all_profiles) {
    const Renderer first;
    const SharedKinds made;
    const Renderer stranger;
    use_shared_kinds(made);
    for (const char* kind : {"texture", "renderbuffer", "sampler", "shader", "program", "sync"}) planted(kind);
}

SILENT(every_kind_from_a_sibling, "object-wrong-share-group", .profiles = all_profiles) {
    const Renderer first;
    const SharedKinds made;
    glFinish();
    const Renderer sibling({.share = first.context});
    use_shared_kinds(made);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, made.buffer);
    require_no_gl_error();
}

FIRES(core_binds_of_foreign_names, "object-wrong-share-group", "error", .profiles = core) {
    const Renderer first;
    const SharedKinds made;
    const Renderer stranger;
    glBindTexture(GL_TEXTURE_2D, made.texture);
    REQUIRE(glGetError() == GL_INVALID_OPERATION);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, made.buffer);
    GL(glBindTextures)(0, 1, &made.texture);
    GL(glBindBuffersBase)(GL_UNIFORM_BUFFER, 0, 1, &made.buffer);
    GL(glTextureParameteri)(made.texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    GL(glNamedBufferSubData)(made.buffer, 0, 4, some_bytes);
    for (const char* call : {"texture", "buffer", "textures", "buffers", "DSA texture", "DSA buffer"}) planted(call);
}

FIRES(empty_namesake_is_drawn, "object-wrong-share-group", "warning", .profiles = compatibility | es) {
    const Renderer first;
    const GLuint texture = make_texture();
    const Renderer stranger;
    glBindTexture(GL_TEXTURE_2D, texture);
    sample_unit_0();
    draw();
}

SILENT(namesake_is_given_its_own_contents, "object-wrong-share-group", .profiles = compatibility | es,
       .picks_numbers = true) {
    const Renderer renderer;
    Elsewhere stranger;
    glBindTexture(GL_TEXTURE_2D, texture_of(stranger));
    draw();  // Nothing samples it yet.
    GL(glTexStorage2D)(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
    sample_unit_0();
    draw();
}

SILENT(questions_and_name_zero, "object-wrong-share-group", .profiles = all_profiles) {
    const Renderer first;
    const SharedKinds made;
    const Renderer stranger;
    REQUIRE(!glIsTexture(made.texture) && !GL(glIsBuffer)(made.buffer) && !GL(glIsProgram)(made.program));
    glBindTexture(GL_TEXTURE_2D, 0);
    GL(glUseProgram)(0);
    require_no_gl_error();
}

SILENT(objects_outlive_the_first_member, "object-use-after-delete") {
    const Renderer first;
    const SharedKinds made;
    glFinish();
    const Renderer second({.share = first.context});
    const Renderer third({.share = second.context});
    destroy_context(first.context);
    destroy_context(second.context);
    use_shared_kinds(made);
    require_no_gl_error();
}

FIRES(texture_deleted_in_another_group, "delete-foreign-name", "note") {
    const Renderer renderer;
    Elsewhere stranger;
    const GLuint texture = texture_of(stranger);
    glDeleteTextures(1, &texture);
}

FIRES(vertex_array_deleted_in_a_sibling, "delete-foreign-name", "note") {
    const Renderer renderer;
    const GLuint array = generated(GL(glGenVertexArrays));
    Elsewhere sibling(renderer);
    sibling([&] { GL(glDeleteVertexArrays)(1, &array); });
}

SILENT(deletion_by_a_sibling_and_of_unused_names, "delete-foreign-name") {
    const Renderer renderer;
    Elsewhere sibling(renderer);
    const GLuint texture = texture_of(sibling);
    const GLuint names[] = {0, texture, texture, 999};
    glDeleteTextures(4, names);
}

FIRES(border_reaches_a_core_context, "share-feature-gap", "warning", .also = "warning:share-version-mismatch") {
    show_border_to_core(1);
}

SILENT(plain_texture_reaches_a_core_context, "share-feature-gap", .also = "warning:share-version-mismatch") {
    show_border_to_core(0);
}

FIRES(loader_that_does_not_share, "object-wrong-share-group", "warning", .profiles = compatibility | es) {
    const Renderer renderer;
    const GLuint texture = make_texture();
    Elsewhere{}([&] {
        glBindTexture(GL_TEXTURE_2D, texture);
        upload();
        REQUIRE(glGetError() == GL_INVALID_OPERATION);
    });
}

FIRES(renderbuffer_of_another_group, "object-wrong-share-group", "warning", .profiles = es) {
    const Renderer renderer;
    const GLuint renderbuffer = make_renderbuffer();
    Elsewhere{}([&] {
        make_framebuffer(0);
        GL(glBindRenderbuffer)(GL_RENDERBUFFER, renderbuffer);
        GL(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
        glClear(GL_COLOR_BUFFER_BIT);
        REQUIRE(glGetError() == GL_INVALID_FRAMEBUFFER_OPERATION);
    });
}

}  // namespace scenario
