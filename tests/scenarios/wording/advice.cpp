// Uses of dead names whose advice is not to delete later. test_advice.py reads their findings.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {

FIRES(cache_outlives_its_window, "object-use-after-delete", "error", .profiles = core) {
    const Renderer window;
    const GLuint lines = make_program(), text = make_program();
    release();
    destroy_context(window.context);
    const Renderer next_window;
    GL(glUseProgram)(lines);
    GL(glValidateProgram)(text);
}

FIRES(deletion_meant_for_another_window, "object-use-after-delete", "error", .profiles = core) {
    const Renderer edited;
    const GLuint stale = make_buffer();
    const Renderer painted;
    const GLuint model = make_buffer();
    skip_unless(stale == model, "this driver does not start each share group's names afresh");
    GL(glDeleteBuffers)(1, &stale);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, model);
}

FIRES(deletion_before_the_other_window_had_the_name, "object-use-after-delete", "error", .profiles = core) {
    const Renderer first;
    const GLuint model = make_buffer();
    GL(glDeleteBuffers)(1, &model);
    const Renderer second;
    make_buffer();
    REQUIRE(bind(first.context, first.surface));
    GL(glBindBuffer)(GL_ARRAY_BUFFER, model);
}

FIRES(deletion_beside_a_window_of_another_thread, "object-use-after-delete", "error", .profiles = core) {
    Elsewhere other;
    other([] { make_buffer(); });
    const Renderer renderer;
    const GLuint model = make_buffer();
    GL(glDeleteBuffers)(1, &model);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, model);
}

FIRES(deletion_meant_for_a_window_that_has_closed, "object-use-after-delete", "error", .profiles = core) {
    const Renderer closing;
    const GLuint stale = make_buffer();
    const Renderer painted;
    const GLuint model = make_buffer();
    skip_unless(stale == model, "this driver does not start each share group's names afresh");
    GL(glDeleteBuffers)(1, &stale);
    destroy_context(closing.context);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, model);
}

FIRES(deletion_after_the_other_window_has_closed, "object-use-after-delete", "error", .profiles = core) {
    const Renderer closing;
    make_buffer();
    const Renderer painted;
    const GLuint model = make_buffer();
    destroy_context(closing.context);
    GL(glDeleteBuffers)(1, &model);
    GL(glBindBuffer)(GL_ARRAY_BUFFER, model);
}

FIRES(vertex_array_of_another_group, "object-wrong-share-group", "error", .profiles = core) {
    const Renderer owner;
    const GLuint array = generated(GL(glGenVertexArrays));
    const Renderer stranger;
    GL(glBindVertexArray)(array);
}

}  // namespace scenario
