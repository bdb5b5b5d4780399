// Several findings of one mistake, and of two that look alike. test_causes.py says which belong together.
// Each finding has a function of its own, since a capture without stacks tells call sites apart by nothing else.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {

// A library probes the driver with a context of its own, and the toolkit believes that its own is still current.
FIRES(probe_leaves_no_context, "call-without-context", "error") {
    const Renderer toolkit;
    const Renderer probe;
    release();
    destroy_context(probe.context);
    glBindTexture(GL_TEXTURE_2D, 0);
    glViewport(0, 0, 4, 4);
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(calls_after_two_releases, "call-without-context", "error") {
    const Renderer renderer;
    for (const bool first : {true, false}) {
        REQUIRE(bind(renderer.context, renderer.surface) && release());
        if (first) glViewport(0, 0, 4, 4);
        if (first) glClear(GL_COLOR_BUFFER_BIT);
        if (!first) glFlush();
    }
}

FIRES(two_threads_that_never_had_a_context, "call-without-context", "error") {
    const Renderer renderer;
    Worker one, other;
    one([] { glViewport(0, 0, 4, 4); });
    other([] { glFlush(); });
    one([] { glClear(GL_COLOR_BUFFER_BIT); });
}

FIRES(one_mismatch_in_two_contexts_and_its_reverse, "bind-format-mismatch", "error", .apis = egl,
      .live_only = needs_config) {
    bind(create_context(), create_surface(Format::other));
    bind(create_context(), create_surface(Format::other));
    bind(create_context({.format = Format::other}), create_surface());
}

FIRES(uses_of_two_destroyed_contexts, "context-invalid", "error", .apis = egl) {
    const Surface surface = create_surface();
    Context one = create_context(), other = create_context();
    for (Context context : {one, other}) destroy_context(context);
    bind(one, surface);
    destroy_context(one);
    bind(other, surface);
}

FIRES(uses_after_two_deletions, "object-use-after-delete", "error", .profiles = core) {
    const Renderer renderer;
    const GLuint one = make_program(), other = make_program();
    GL(glUseProgram)(0);
    for (const GLuint program : {one, other}) GL(glDeleteProgram)(program);
    GL(glUseProgram)(one);
    GL(glLinkProgram)(one);
    GL(glValidateProgram)(other);
}

FIRES(uses_of_two_foreign_programs, "object-wrong-share-group", "error", .profiles = core) {
    const Renderer owner;
    const GLuint one = make_program(), other = make_program();
    const Renderer stranger;
    GL(glUseProgram)(one);
    GL(glLinkProgram)(one);
    GL(glValidateProgram)(other);
}

FIRES(reads_of_two_unflushed_uploads, "change-not-flushed", "error") {
    TextureHandOver scene;
    GLubyte pixels[sizeof some_bytes];
    scene.bind_and_draw();
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    GLuint buffer = 0;
    scene.loader([&] { buffer = make_buffer(); });
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(glGetBufferSubData)(GL_ARRAY_BUFFER, 0, 4, pixels);
}

FIRES(two_threads_set_uniforms_in_turn, "uniform-race", "warning", .profiles = core) {
    const Renderer renderer;
    const GLuint program = make_program("uniform vec4 tint;", "tint");
    const GLint tint = GL(glGetUniformLocation)(program, "tint");
    const GLfloat white[] = {1, 1, 1, 1};
    GL(glUseProgram)(program);
    glFinish();
    Elsewhere other(renderer);
    GL(glProgramUniform4f)(program, tint, 0, 0, 0, 0);
    other([&] { GL(glProgramUniform4fv)(program, tint, 1, white); });
    GL(glUniform4f)(tint, 0, 0, 0, 0);
}

}  // namespace scenario
