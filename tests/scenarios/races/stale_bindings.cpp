// A write through a binding that is older than another context's complete change.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

// The renderer's bindings all date from before the loader gave both objects a new store.
struct StaleBindings {
    StaleBindings() { make_framebuffer(texture); }

    void replace_stores() {
        glFinish();
        loader([this] {
            new_texture_store(texture);
            new_buffer_store(buffer);
            glFinish();
        });
    }

    void write_in_each_way(bool bind_again) {
        const std::function<void()> writes[] = {
            upload,
            [] { glClear(GL_COLOR_BUFFER_BIT); },
            [] { return GL(glBufferSubData)(GL_ARRAY_BUFFER, 0, 4, some_bytes); },
        };
        for (const auto& write : writes) {
            replace_stores();
            if (bind_again) {
                glBindTexture(GL_TEXTURE_2D, texture);
                GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
            }
            write();
            require_no_gl_error();
            planted("a write");
        }
    }

    const Renderer renderer;
    const GLuint texture = mutable_texture(), buffer = make_buffer();
    Elsewhere loader{renderer};
};

}  // namespace

FIRES(every_write_through_a_stale_binding, "change-not-rebound", "warning") {
    StaleBindings().write_in_each_way(false);
}

SILENT(writes_that_need_no_older_binding, "change-not-rebound") {
    StaleBindings scene;
    scene.write_in_each_way(true);
    scene.replace_stores();
    GL(glNamedBufferSubData)(scene.buffer, 0, 4, some_bytes);
    scene.replace_stores();
    GL(glBufferData)(GL_ARRAY_BUFFER, sizeof some_bytes, some_bytes, GL_STREAM_DRAW);
    require_no_gl_error();
}

}  // namespace scenario::races
