// Timed loops in a share group whose second context lives on another thread, and has made what they use.
#include "tests/bench/timing.hpp"
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

struct SharingPair {
    const Renderer renderer;
    Elsewhere loader{renderer};
};

GLuint tinting_program(SharingPair& pair) {
    GLuint program = 0;
    pair.loader([&] {
        program = make_program("layout(location = 0) uniform vec4 tint; layout(binding = 0) uniform sampler2D maps[4];",
                               "tint * texture(maps[0], vec2(0)) * texture(maps[1], vec2(0)) *"
                               "texture(maps[2], vec2(0)) * texture(maps[3], vec2(0))");
        glFinish();
    });
    GL(glUseProgram)(program);
    return program;
}

constexpr GLsizeiptr ring_size = 1 << 20;

void make_ring(SharingPair& pair) {
    GLuint ring = 0;
    pair.loader([&] {
        ring = make_buffer();
        const std::vector<GLubyte> zeros(ring_size);
        GL(glBufferData)(GL_ARRAY_BUFFER, ring_size, zeros.data(), GL_STREAM_DRAW);
        glFinish();
    });
    GL(glBindBuffer)(GL_ARRAY_BUFFER, ring);
    GL(glVertexAttribPointer)(0, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
    GL(glEnableVertexAttribArray)(0);
}

}  // namespace

WORKLOAD(set_uniform) {
    SharingPair pair;
    tinting_program(pair);
    const auto uniform = GL(glUniform4f);
    time_steps([&](int index) { uniform(0, static_cast<float>(index), 0, 0, 1); });
}

WORKLOAD(walk_through_ring) {
    SharingPair pair;
    make_ring(pair);
    const auto sub_data = GL(glBufferSubData);
    time_steps([&](int index) { sub_data(GL_ARRAY_BUFFER, index * GLintptr{256} % ring_size, 256, some_bytes); });
}

// The triangles have no area, so that the driver's part is as small as it can be.
WORKLOAD(draw_with_four_samplers) {
    SharingPair pair;
    std::vector<GLuint> names;
    pair.loader([&] { names = filled_textures(64); });
    tinting_program(pair);
    make_ring(pair);
    for (GLuint unit = 0; unit < 4; ++unit) GL(glBindTextureUnit)(unit, names[unit]);
    const auto uniform = GL(glUniform4f);
    time_steps([&](int index) {
        glBindTexture(GL_TEXTURE_2D, names[index % 64U]);
        uniform(0, static_cast<float>(index), 0, 0, 1);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    });
}

WORKLOAD(create_fill_and_delete) {
    const SharingPair pair;
    const auto generate = GL(glGenBuffers);
    const auto bind_buffer = GL(glBindBuffer);
    const auto fill = GL(glBufferData);
    const auto remove = GL(glDeleteBuffers);
    time_steps([&](int) {
        GLuint name = 0;
        generate(1, &name);
        bind_buffer(GL_ARRAY_BUFFER, name);
        fill(GL_ARRAY_BUFFER, sizeof some_bytes, some_bytes, GL_STATIC_DRAW);
        remove(1, &name);
    });
}

// No range adjoins the last, and nothing ever completes, so the history is always full.
WORKLOAD(scatter_uploads_and_draws) {
    SharingPair pair;
    tinting_program(pair);
    make_ring(pair);
    const auto sub_data = GL(glBufferSubData);
    time_steps([&](int index) {
        const auto slot = static_cast<GLint>(std::int64_t{index} * 1237 % (ring_size / 256));
        sub_data(GL_ARRAY_BUFFER, slot * GLintptr{256}, 48, some_bytes);
        glDrawArrays(GL_TRIANGLES, slot * 16, 3);
    });
}

}  // namespace scenario
