// Which thread has which context current, and on what.
#include "tests/scenarios/gl.hpp"

namespace scenario {

FIRES(call_after_release, "call-without-context", "error") {
    REQUIRE(bind(create_context(), create_surface()));
    release();
    glColor3f(0, 0, 0);
}

SILENT(call_before_release, "call-without-context") {
    REQUIRE(bind(create_context(), create_surface()));
    glColor3f(0, 0, 0);
    release();
}

FIRES(call_on_thread_that_never_bound, "call-without-context", "error", .profiles = all_profiles) {
    REQUIRE(bind(create_context(), create_surface()));
    GLuint texture = 0;
    glGenTextures(1, &texture);
    Worker()([&] { glDeleteTextures(1, &texture); });
}

FIRES(bind_on_second_thread, "context-current-elsewhere", "error") {
    Context context = create_context();
    const Surface first = create_surface(), second = create_surface();
    REQUIRE(bind(context, first));
    Worker()([&] {
        if (bind(context, second)) release();
    });
    glFlush();  // Tells a capture that this thread had not ended.
}

FIRES(calls_after_refused_bind_are_one_mistake, "context-current-elsewhere", "error", .apis = wgl | egl) {
    Context context = create_context();
    const Surface first = create_surface(), second = create_surface();
    REQUIRE(bind(context, first));
    Worker()([&] {
        REQUIRE(!bind(context, second));
        glClear(GL_COLOR_BUFFER_BIT);
    });
}

SILENT(move_released_context_between_threads, "context-current-elsewhere", .profiles = all_profiles) {
    Context context = create_context();
    const Surface surface = create_surface();
    const auto use = [&] {
        REQUIRE(bind(context, surface));
        glClear(GL_COLOR_BUFFER_BIT);
        release();
    };
    use();
    Worker worker;
    worker(use);
    use();
}

SILENT(switch_and_rebind_without_release, "context-current-elsewhere") {
    Context first = create_context(), second = create_context();
    const Surface one = create_surface(), other = create_surface();
    REQUIRE(bind(first, one) && bind(first, one) && bind(first, other) && bind(second, other));
    Worker()([&] { REQUIRE(bind(first, one) && release()); });
}

SILENT(one_drawable_on_two_threads, "context-current-elsewhere", .apis = wgl | glx) {
    Context first = create_context(), second = create_context();
    const Surface surface = create_surface();
    REQUIRE(bind(first, surface));
    Worker()([&] { REQUIRE(bind(second, surface) && release()); });
}

SILENT(release_with_nothing_current, "context-call-failed") {
    release();
    REQUIRE(bind(create_context(), create_surface()));
    release();
    release();
}

FIRES(bind_destroyed_context, "context-invalid", "error") {
    const Surface surface = create_surface();
    Context context = create_context();
    destroy_context(context);
    REQUIRE(!bind(context, surface));
}

FIRES(destroy_context_twice, "context-invalid", "error") {
    Context context = create_context();
    destroy_context(context);
    destroy_context(context);
}

FIRES(rebind_destroyed_current_context, "context-invalid", "error", .apis = glx | egl,
      .unrecordable = "an assertion in apitrace fails on it") {
    const Surface surface = create_surface();
    Context context = create_context();
    REQUIRE(bind(context, surface));
    destroy_context(context);
    bind(context, surface);
}

SILENT(handle_values_recur, "context-invalid") {
    const Surface surface = create_surface();
    for (int round = 0; round < 4; ++round) {
        Context context = create_context();
        REQUIRE(bind(context, surface));
        glClear(GL_COLOR_BUFFER_BIT);
        release();
        destroy_context(context);
    }
}

SILENT(destroy_null_context, "context-invalid") {
    destroy_context(create_context());
    destroy_context(nullptr);
}

SILENT(create_and_destroy_on_other_threads, "context-invalid") {
    const Surface surface = create_surface();
    Context context = nullptr;
    Worker()([&] { context = create_context(); });
    REQUIRE(bind(context, surface) && release());
    Worker()([&] { destroy_context(context); });
}

FIRES(bind_to_other_format, "bind-format-mismatch", "error", .live_only = needs_config,
      .unrecordable = api == glx ? "Mesa accepts the bind but binds nothing, and an assertion in apitrace fails" : "") {
    bind(create_context(), create_surface(Format::other));
}

SILENT(bind_to_second_surface_of_format, "bind-format-mismatch") {
    Context context = create_context({.format = Format::other});
    REQUIRE(bind(context, create_surface(Format::other)) && bind(context, create_surface(Format::other)));
}

FIRES(bind_destroyed_surface, "surface-invalid", "error", .apis = egl) {
    Context context = create_context();
    const Surface surface = create_surface();
    destroy_surface(surface);
    bind(context, surface);
}

SILENT(bind_replacement_surface, "surface-invalid") {
    Context context = create_context();
    for (int round = 0; round < 3; ++round) {
        const Surface surface = create_surface();
        REQUIRE(bind(context, surface));
        swap(surface);
        release();
        destroy_surface(surface);
    }
}

FIRES(thread_ends_with_context, "thread-exit-with-context", "note", .live_only = "a capture shows no thread's end") {
    Context context = create_context();
    const Surface surface = create_surface();
    Worker()([&] { REQUIRE(bind(context, surface)); });
}

FIRES(bind_context_of_ended_thread, "thread-exit-with-context", "warning", .also = "note:thread-exit-with-context",
      .live_only = "a capture shows no thread's end") {
    Context context = create_context();
    const Surface first = create_surface(), second = create_surface();
    Worker()([&] { REQUIRE(bind(context, first)); });
    bind(context, second);
}

SILENT(only_main_thread_ends_with_context, "thread-exit-with-context") {
    Context context = create_context();
    const Surface surface = create_surface();
    Worker()([&] { REQUIRE(bind(context, surface) && release()); });
    REQUIRE(bind(context, surface));
}

FIRES(context_never_destroyed, "context-leak", "note", .live_only = "a capture has no mark of a clean exit") {
    REQUIRE(create_context());
}

SILENT(context_destroyed_with_its_objects, "context-leak") {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    GLuint texture = 0;
    glGenTextures(1, &texture);
    release();
    destroy_context(context);
}

}  // namespace scenario
