// Timed loops of single calls, of repeated findings, and of many objects and contexts.
#include <barrier>
#include <thread>

#include "tests/bench/timing.hpp"

namespace scenario {
namespace {

Context start() {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    return context;
}

}  // namespace

WORKLOAD(untracked_call) {
    start();
    time_steps([](int) { glColor3f(0, 0, 0); });
}

WORKLOAD(bind_texture) {
    start();
    const std::vector<GLuint> names = filled_textures(64);
    time_steps([&](int index) { glBindTexture(GL_TEXTURE_2D, names[index % 64U]); });
}

WORKLOAD(bind_buffer) {
    start();
    std::vector<GLuint> names(64);
    GL(glGenBuffers)(64, names.data());
    const auto bind_buffer = GL(glBindBuffer);
    time_steps([&](int index) { bind_buffer(GL_ARRAY_BUFFER, names[index % 64U]); });
}

// Three calls a step, for a capture.
WORKLOAD(small_calls) {
    start();
    const std::vector<GLuint> names = filled_textures(64);
    time_steps([&](int index) {
        glColor3f(0, 0, 0);
        glNormal3f(0, 0, 1);
        glBindTexture(GL_TEXTURE_2D, names[index % 64U]);
    });
}

// For a report whose timeline is full.
WORKLOAD(many_events) {
    Context context = create_context();
    const Surface surface = create_surface();
    time_steps([&](int) {
        REQUIRE(bind(context, surface));
        release();
    });
}

WORKLOAD(draw_on_two_threads) {
    Context first = start();
    const std::vector<GLuint> names = filled_textures(64);
    glFinish();
    release();
    std::barrier together(2);
    const auto batch = [&](int steps) {
        together.arrive_and_wait();
        for (int index = 0; index < steps; ++index) {
            glBindTexture(GL_TEXTURE_2D, names[index % 64U]);
            glDrawArrays(GL_TRIANGLES, 0, 3);
        }
        together.arrive_and_wait();
    };
    const auto draw = [&](Context context, Surface surface, bool keeps_time) {
        // Out of view. Mesa 22.3's llvmpipe often crashes, with no layer, when two threads rasterise with textures.
        const GLfloat corners[] = {2, 2, 3, 2, 2, 3};
        REQUIRE(bind(context, surface));
        glEnable(GL_TEXTURE_2D);
        glEnableClientState(GL_VERTEX_ARRAY);
        glVertexPointer(2, GL_FLOAT, 0, corners);
        if (keeps_time)
            time_batches(batch);
        else
            for (int done = 0; done < batches; ++done) batch(size() / batches);
        glFinish();
        release();
    };
    Context second = create_context({.share = first});
    const std::jthread other(draw, second, create_surface(), false);
    draw(first, create_surface(), true);
}

WORKLOAD(repeat_call_without_context) {
    start();
    release();
    time_steps([](int) { glColor3f(0, 0, 0); });
}

WORKLOAD(repeat_use_after_delete) {
    start();
    const GLuint program = GL(glCreateProgram)();
    GL(glDeleteProgram)(program);
    const auto use_program = GL(glUseProgram);
    time_steps([&](int) { use_program(program); });
}

WORKLOAD(live_objects) {
    start();
    std::vector<GLuint> names(size());
    std::printf("%f\n", nanoseconds([&] {
                            for (GLuint& name : names) glGenTextures(1, &name);
                            for (const GLuint name : names) glBindTexture(GL_TEXTURE_2D, name);
                            for (const GLuint& name : names) glDeleteTextures(1, &name);
                        }) / size());
}

WORKLOAD(live_contexts) {
    Context root = start();
    const Surface surface = create_surface();
    std::vector<Context> contexts(size());
    std::printf("%f\n", nanoseconds([&] {
                            for (std::size_t index = 0; index < contexts.size(); ++index)
                                contexts[index] = create_context({.share = index % 2 ? root : nullptr});
                            for (Context context : contexts) {
                                REQUIRE(bind(context, surface));
                                filled_textures(4);
                            }
                            release();
                            for (Context context : contexts) destroy_context(context);
                        }) / size());
}

WORKLOAD(create_and_delete) {
    start();
    time_steps([](int) {
        GLuint name = 0;
        glGenTextures(1, &name);
        glBindTexture(GL_TEXTURE_2D, name);
        glDeleteTextures(1, &name);
    });
}

}  // namespace scenario
