// A use of a binding that is older than another context's complete change.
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

// Each change is the only one since the texture's last bind, so that no other makes the bind take effect.
void sample_after_each_change(bool bind_again) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    const GLuint picture = one_level(), texels = generated(glGenTextures), buffer = vertex_buffer();
    glBindTexture(GL_TEXTURE_BUFFER, texels);
    GL(glTexBuffer)(GL_TEXTURE_BUFFER, GL_RGBA8, buffer);
    const auto sample_after = [&](void (*change)(GLuint), GLuint changed, GLenum target, GLuint texture) {
        glFinish();
        loader([&] {
            change(changed);
            glFinish();
        });
        if (bind_again) glBindTexture(target, texture);
        draw();
        planted("a draw");
        glBindTexture(target, texture);
    };
    use_sampler();
    sample_after(upload_level<0>, picture, GL_TEXTURE_2D, picture);
    sample_after(set_parameter<GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE>, picture, GL_TEXTURE_2D, picture);
    use_buffer_sampler();
    sample_after(write_bytes<>, buffer, GL_TEXTURE_BUFFER, texels);
    require_no_gl_error();
}

}  // namespace

FIRES(every_sampling_through_a_stale_binding, "change-not-rebound", "warning", .profiles = core) {
    sample_after_each_change(false);
}

SILENT(binding_a_texture_again_shows_each_change, "change-not-rebound", .profiles = core) {
    sample_after_each_change(true);
}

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
