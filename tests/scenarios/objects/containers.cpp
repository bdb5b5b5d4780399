// Objects that belong to one context, and the framebuffers that may not.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

struct OwnKinds {
    GLuint array = generated(GL(glGenVertexArrays)), feedback = generated(GL(glGenTransformFeedbacks));
    GLuint pipeline = generated(GL(glGenProgramPipelines)), query = generated(GL(glGenQueries));
    GLuint framebuffer = generated(GL(glGenFramebuffers));
};

void bind_own_kinds(const OwnKinds& made) {
    GL(glBindVertexArray)(made.array);
    GL(glBindTransformFeedback)(GL_TRANSFORM_FEEDBACK, made.feedback);
    GL(glBindProgramPipeline)(made.pipeline);
    GL(glBeginQuery)(GL_ANY_SAMPLES_PASSED, made.query);
    GL(glEndQuery)(GL_ANY_SAMPLES_PASSED);
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, made.framebuffer);
}

GLuint rendered_texture() {
    const GLuint texture = make_texture();
    glFinish();
    return texture;
}

}  // namespace

FIRES(every_container_of_a_sibling, "container-wrong-context", "error", .profiles = all_profiles) {
    const Renderer first;
    const OwnKinds made;
    bind_own_kinds(made);
    const Renderer sibling({.share = first.context});
    bind_own_kinds(made);
    for (const char* kind : {"vertex array", "transform feedback", "pipeline"}) planted(kind);
    // Elsewhere the call creates the object.
    if (profile != compatibility) planted("query");
    if (profile != es) planted("framebuffer");
}

SILENT(equal_container_numbers, "container-wrong-context", .profiles = all_profiles, .picks_numbers = true) {
    const Renderer first;
    const OwnKinds made;
    bind_own_kinds(made);
    const Renderer sibling({.share = first.context});
    const OwnKinds again;
    REQUIRE(again.array == made.array);
    bind_own_kinds(again);
    require_no_gl_error();
}

FIRES(empty_framebuffer_is_cleared, "container-wrong-context", "warning", .profiles = es) {
    const Renderer first;
    const GLuint framebuffer = make_framebuffer(rendered_texture());
    const Renderer sibling({.share = first.context});
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
}

SILENT(ext_framebuffer_in_a_sibling, "container-wrong-context") {
    const Renderer first;
    const GLuint framebuffer = generated(GL(glGenFramebuffers));
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, framebuffer);
    GL(glFramebufferTexture2DEXT)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, rendered_texture(), 0);
    const Renderer sibling({.share = first.context});
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
    GL(glDeleteFramebuffers)(1, &framebuffer);
    require_no_gl_error();
}

FIRES(ext_framebuffer_of_another_group, "object-wrong-share-group", "warning") {
    const Renderer first;
    const GLuint framebuffer = generated(GL(glGenFramebuffersEXT));
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, framebuffer);
    const Renderer stranger;
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(ext_and_core_binds_mixed, "fbo-sharing-nonportable", "warning") {
    const Renderer renderer;
    const GLuint first = generated(GL(glGenFramebuffers)), second = generated(GL(glGenFramebuffers));
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, first);
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, first);
    planted("EXT, then core");
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, second);
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, second);
    planted("core, then EXT");
}

SILENT(ext_and_core_binds_kept_apart, "fbo-sharing-nonportable") {
    const Renderer renderer;
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, generated(GL(glGenFramebuffers)));
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, generated(GL(glGenFramebuffersEXT)));
    GL(glBindFramebufferEXT)(GL_FRAMEBUFFER, 0);
    require_no_gl_error();
}

FIRES(es2_framebuffer_in_a_sibling, "fbo-sharing-nonportable", "warning", .profiles = es) {
    const Renderer first({.major = 2});
    const GLuint framebuffer = make_framebuffer(rendered_texture());
    const Renderer sibling({.share = first.context, .major = 2});
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
}

SILENT(es2_framebuffer_in_each_sibling, "fbo-sharing-nonportable", .profiles = es) {
    const Renderer first({.major = 2});
    const GLuint texture = rendered_texture();
    make_framebuffer(texture);
    const Renderer sibling({.share = first.context, .major = 2});
    make_framebuffer(texture);
    glClear(GL_COLOR_BUFFER_BIT);
}

}  // namespace scenario
