// What orders a change in one context before a use in another.
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

void draw_indices() {
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, nullptr);
    require_no_gl_error();
}

// The loader has changed an index buffer that the renderer is set up to draw.
struct HandOver {
    HandOver() {
        if (profile != compatibility) GL(glUseProgram)(make_program());
        glFinish();
        loader([this] {
            GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
            GL(glObjectLabel)(GL_BUFFER, buffer, -1, "terrain");
        });
        change();
    }
    void change() {
        loader([] { GL(glBufferSubData)(GL_ARRAY_BUFFER, 0, 4, some_bytes); });
    }
    GLsync fence(GLsync (*make)() = flushed_fence) {
        GLsync made = nullptr;
        loader([&] { made = make(); });
        return made;
    }
    void bind_and_draw() const {
        GL(glBindBuffer)(GL_ELEMENT_ARRAY_BUFFER, buffer);
        draw_indices();
    }

    const Renderer renderer;
    const GLuint buffer = make_buffer(GL_ELEMENT_ARRAY_BUFFER);
    Elsewhere loader{renderer};
};

void poll_by_status(GLsync fence) {
    for (GLint status = 0; status != GL_SIGNALED;) GL(glGetSynciv)(fence, GL_SYNC_STATUS, 1, nullptr, &status);
}

void poll_by_wait(GLsync fence) {
    while (GL(glClientWaitSync)(fence, 0, 0) == GL_TIMEOUT_EXPIRED) std::this_thread::yield();
}

void switch_contexts_and_draw(bool flush_on_release) {
    const Renderer first({.flush_on_release = flush_on_release});
    const GLuint texture = make_texture();
    const Renderer late({.share = first.context});
    glBindTexture(GL_TEXTURE_2D, texture);
    sample_unit_0();
    draw();
}

// A primitive is the one draw that a program can hold open.
void upload_while_drawing(bool same_texture) {
    const Renderer renderer;
    const GLuint back = make_texture(), front = make_texture();
    glFinish();
    Elsewhere loader(renderer);
    sample_unit_0();
    glBegin(GL_POINTS);
    loader([&] {
        glBindTexture(GL_TEXTURE_2D, same_texture ? front : back);
        upload();
    });
    glVertex2f(0, 0);
    glEnd();
}

}  // namespace

FIRES(no_flush, "change-not-flushed", "error", .profiles = all_profiles) { HandOver().bind_and_draw(); }

FIRES(flush_in_the_wrong_context, "change-not-flushed", "error") {
    const HandOver scene;
    glFinish();
    scene.bind_and_draw();
}

FIRES(flush_only, "change-not-completed", "warning", .profiles = all_profiles) {
    HandOver scene;
    scene.loader(glFlush);
    scene.bind_and_draw();
}

FIRES(release_is_only_a_flush, "change-not-completed", "warning") {
    const Renderer renderer;
    GLuint texture = 0;
    Elsewhere{renderer}([&] { texture = make_texture(); });
    glBindTexture(GL_TEXTURE_2D, texture);
    sample_unit_0();
    draw();
}

FIRES(swap_is_only_a_flush, "change-not-completed", "warning") {
    HandOver scene;
    scene.loader([&] { swap(scene.loader.surface); });
    scene.bind_and_draw();
}

FIRES(switch_on_one_thread_to_a_late_context, "change-not-completed", "note") { switch_contexts_and_draw(true); }

FIRES(switch_with_release_behaviour_none, "change-not-flushed", "error") { switch_contexts_and_draw(false); }

FIRES(fence_before_the_change, "change-not-completed", "warning") {
    HandOver scene;
    GLsync early = scene.fence();
    scene.change();
    scene.loader(glFlush);
    wait_on_client(early);
    scene.bind_and_draw();
}

SILENT(finish_then_bind, "change-not-flushed", .profiles = all_profiles) {
    HandOver scene;
    scene.loader(glFinish);
    scene.bind_and_draw();
}

SILENT(every_way_to_await_a_fence, "change-not-completed", .profiles = all_profiles) {
    HandOver scene;
    for (const auto await : {wait_on_server, wait_on_client, poll_by_status, poll_by_wait}) {
        scene.change();
        scene.fence();  // The later fence covers it.
        GLsync fence = scene.fence();
        await(fence);
        GL(glDeleteSync)(fence);
        scene.bind_and_draw();
        glFinish();
    }
}

SILENT(order_passes_through_a_third_context, "change-not-completed") {
    HandOver scene;
    Elsewhere third(scene.renderer);
    GLsync first = scene.fence(), second = nullptr;
    third([&] {
        wait_on_server(first);
        second = flushed_fence();
    });
    wait_on_server(second);
    scene.bind_and_draw();
}

FIRES(only_a_third_context_waits, "change-not-completed", "warning") {
    HandOver scene;
    Elsewhere third(scene.renderer);
    GLsync fence = scene.fence();
    third([&] { wait_on_server(fence); });
    scene.bind_and_draw();
}

FIRES(old_binding, "change-not-rebound", "warning", .profiles = all_profiles) {
    HandOver scene;
    scene.loader(glFinish);
    draw_indices();
}

FIRES(early_use_is_one_mistake, "change-not-flushed", "error") {
    HandOver scene;
    scene.bind_and_draw();
    scene.loader(glFlush);
    draw_indices();
    scene.loader(glFinish);
    draw_indices();
}

FIRES(bind_before_the_wait, "change-not-rebound", "warning") {
    HandOver scene;
    GLsync fence = scene.fence();
    GL(glBindBuffer)(GL_ARRAY_BUFFER, scene.buffer);
    wait_on_server(fence);
    release();
    REQUIRE(bind(scene.renderer.context, scene.renderer.surface));  // This is no bind of the buffer.
    draw_indices();
}

SILENT(new_binding, "change-not-rebound", .profiles = all_profiles) {
    HandOver scene;
    scene.loader(glFinish);
    GL(glBindBuffer)(GL_COPY_READ_BUFFER, scene.buffer);
    draw_indices();
}

SILENT(every_way_to_bind_again, "change-not-rebound", .profiles = core) {
    HandOver scene;
    GLint array = 0;
    glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &array);
    const std::function<void()> binds[] = {
        [&] { return GL(glBindBuffer)(GL_COPY_READ_BUFFER, scene.buffer); },
        [&] { return GL(glBindVertexArray)(static_cast<GLuint>(array)); },
        [&] { return GL(glBindVertexBuffer)(0, scene.buffer, 0, 16); },
        [&] { return GL(glBindBuffersBase)(GL_UNIFORM_BUFFER, 3, 1, &scene.buffer); },
    };
    for (const auto& bind_again : binds) {
        scene.change();
        scene.loader(glFinish);
        bind_again();
        draw_indices();
        glFinish();
    }
}

SILENT(many_contexts_only_read, "concurrent-modification") {
    const Renderer renderer;
    const GLuint texture = make_texture();
    glFinish();
    Elsewhere second(renderer), third(renderer);
    const auto show = [&] {
        glBindTexture(GL_TEXTURE_2D, texture);
        sample_unit_0();
        draw();
    };
    second(show);
    third(show);
    show();
}

FIRES(upload_during_a_draw, "concurrent-modification", "error", .apis = glx | egl, .also = "warning:write-after-read") {
    upload_while_drawing(true);
}

SILENT(upload_to_another_texture_during_a_draw, "concurrent-modification") { upload_while_drawing(false); }

// The rule is in the GLX and EGL specifications only.
SILENT(upload_during_a_wgl_draw, "concurrent-modification", .apis = wgl, .also = "warning:write-after-read") {
    upload_while_drawing(true);
}

FIRES(waits_for_an_unflushed_fence, "fence-not-flushed", "warning", .profiles = all_profiles) {
    HandOver scene;
    GLsync fence = scene.fence(make_fence);
    wait_on_server(fence);
    planted("server wait");
    GL(glClientWaitSync)(scene.fence(make_fence), GL_SYNC_FLUSH_COMMANDS_BIT, 1000);
    planted("client wait with the flush bit");
}

SILENT(waits_that_cannot_hang, "fence-not-flushed", .profiles = all_profiles) {
    HandOver scene;
    GLsync fence = scene.fence(make_fence);
    GL(glClientWaitSync)(fence, 0, 0);
    scene.loader(glFlush);
    wait_on_client(fence);
    GL(glClientWaitSync)(make_fence(), GL_SYNC_FLUSH_COMMANDS_BIT, 1000);
}

}  // namespace scenario
