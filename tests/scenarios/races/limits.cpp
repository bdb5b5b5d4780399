// More accesses, draws and contexts than the history keeps apart.
#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

// The first two of every four bytes.
template <GLintptr Count>
void scatter_writes(GLuint buffer) {
    GL(glBindBuffer)(GL_ARRAY_BUFFER, buffer);
    for (GLintptr index = 0; index < Count; ++index) GL(glBufferSubData)(GL_ARRAY_BUFFER, 4 * index, 2, some_bytes);
}

void scatter_reads(GLuint buffer) {
    copy_bytes<0, 2>(buffer);
    for (GLintptr offset = 4; offset < 256; offset += 4)
        GL(glCopyBufferSubData)(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, offset, offset, 2);
}

constexpr Race merged_writes[] = {
    {"the oldest write is not forgotten", vertex_buffer, scatter_writes<64>, copy_bytes<0, 2>},
    {"the gap after it is no error", vertex_buffer, scatter_writes<64>, copy_bytes<2, 2>},
};

// Each of 70 contexts waits for the one before it, and then writes.
void relay_through_a_crowd(bool await_the_last) {
    const Renderer renderer;
    const GLuint buffer = make_buffer();
    GLsync fence = flushed_fence();
    for (int member = 0; member < 70; ++member) {
        const Context context = create_context({.share = renderer.context});
        REQUIRE(context && bind(context, renderer.surface));
        wait_on_server(fence);
        write_bytes(buffer);
        fence = flushed_fence();
    }
    REQUIRE(bind(renderer.context, renderer.surface));
    Elsewhere last(renderer);
    last([&] {
        wait_on_server(fence);
        write_bytes(buffer);
        if (await_the_last) fence = flushed_fence();
    });
    wait_on_server(fence);
    copy_bytes(buffer);
    require_no_gl_error();
}

void stream_layers_with_a_fence_each() {
    constexpr GLint layers = 40;
    const Renderer renderer;
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    GL(glTexStorage3D)(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 4, 4, layers);
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, generated(GL(glGenFramebuffers)));
    glFinish();
    Elsewhere loader(renderer);
    GLsync uploaded[layers];
    loader([&] {
        for (GLint layer = 0; layer < layers; ++layer) {
            GL(glTextureSubImage3D)(texture, 0, 0, 0, layer, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
            uploaded[layer] = flushed_fence();
        }
    });
    for (GLint layer = 0; layer < layers; ++layer) {
        GLubyte pixel[4];
        wait_on_server(uploaded[layer]);
        GL(glFramebufferTextureLayer)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, layer);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    }
    require_no_gl_error();
}

void refill_a_ring_with_a_fence_for_each_draw() {
    constexpr GLint slots = 20;
    constexpr GLsizeiptr slot_size = 48;
    const Renderer renderer;
    const GLuint buffer = make_buffer();
    GL(glBufferData)(GL_ARRAY_BUFFER, slots * slot_size, nullptr, GL_STREAM_DRAW);
    for (GLint slot = 0; slot < slots; ++slot)
        GL(glBufferSubData)(GL_ARRAY_BUFFER, slot * slot_size, slot_size, some_bytes);
    use_vertices(buffer);
    glFinish();
    Elsewhere loader(renderer);
    GLsync drawn[slots];
    for (GLint slot = 0; slot < slots; ++slot) {
        glDrawArrays(GL_TRIANGLES, 3 * slot, 3);
        drawn[slot] = flushed_fence();
    }
    require_no_gl_error();
    loader([&] {
        for (GLint slot = 0; slot < slots; ++slot) {
            wait_on_server(drawn[slot]);
            GL(glNamedBufferSubData)(buffer, slot * slot_size, slot_size, some_bytes);
        }
    });
}

void join_after_many_draws(bool finish) {
    const Renderer renderer;
    sample(one_level());
    for (int index = 0; index < 4200; ++index) glDrawArrays(GL_TRIANGLES, 0, 3);
    if (finish) glFinish();
    Elsewhere{renderer}([] { sample(one_level()); });
}

}  // namespace

FIRES(every_scattered_write_that_was_merged, "change-not-flushed", "warning") { run_races(merged_writes); }

FIRES(newest_of_many_scattered_writes, "change-not-flushed", "error") {
    run_race(vertex_buffer, scatter_writes<64>, copy_bytes<252, 2>);
}

SILENT(gap_between_a_few_scattered_writes, "change-not-flushed") {
    run_race(vertex_buffer, scatter_writes<32>, copy_bytes<2, 2>);
}

FIRES(oldest_of_many_scattered_reads, "write-after-read", "warning") {
    run_race(vertex_buffer, scatter_reads, write_bytes<0, 2>);
}

// Merging two accesses across a fence would make the earlier one look incomplete.
SILENT(many_accesses_with_a_fence_each, "change-not-completed", .profiles = core) {
    stream_layers_with_a_fence_each();
    refill_a_ring_with_a_fence_for_each_draw();
}

FIRES(last_of_a_crowd_does_not_flush, "change-not-flushed", "error") { relay_through_a_crowd(false); }
SILENT(order_passes_through_a_crowd, "change-not-completed") { relay_through_a_crowd(true); }

// test_unchecked_races.py reads what the report says of these two.
SILENT(sibling_joins_after_many_draws, "write-after-read") { join_after_many_draws(false); }
SILENT(sibling_joins_after_many_finished_draws, "write-after-read") { join_after_many_draws(true); }

}  // namespace scenario::races
