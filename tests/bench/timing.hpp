// What the timed loops of tools/bench are built from. Each prints its nanoseconds per step.
// COUNT in the environment sets a size.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "tests/scenarios/gl.hpp"

#define WORKLOAD(name) SILENT(name, "")

namespace scenario {

inline int size() {
    const char* text = std::getenv("COUNT");
    return text ? std::atoi(text) : 1000;
}

template <class Work>
double nanoseconds(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

// The fastest of a hundred batches, since noise only ever adds time.
template <class Step>
double time_of_step(Step step) {
    constexpr int batches = 100;
    const int steps = size() / batches;
    double best = 1e30;
    for (int batch = 0; batch < batches; ++batch)
        best = std::min(best, nanoseconds([&] {
                            for (int index = 0; index < steps; ++index) step(index);
                        }));
    return best / steps;
}

template <class Step>
void time_steps(Step step) {
    std::printf("%f\n", time_of_step(step));
}

inline std::vector<GLuint> filled_textures(int count) {
    std::vector<GLuint> names(count);
    glGenTextures(count, names.data());
    for (const GLuint name : names) {
        const GLubyte pixel[4] = {};
        glBindTexture(GL_TEXTURE_2D, name);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    }
    return names;
}

}  // namespace scenario
