// What the timed loops of tools/bench are built from. Each prints its nanoseconds per step.
// COUNT in the environment sets a size.
#pragma once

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

constexpr int batches = 100;

// Each batch waits for a byte on stdin, or for its end, and prints a line. Two programs can so be made to take turns.
template <class Batch>
void time_batches(Batch batch) {
    const int steps = size() / batches;
    for (int done = 0; done < batches; ++done) {
        std::getchar();
        std::printf("%f\n", nanoseconds([&] { batch(steps); }) / steps);
        std::fflush(stdout);
    }
}

template <class Step>
void time_steps(Step step) {
    time_batches([&](int steps) {
        for (int index = 0; index < steps; ++index) step(index);
    });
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
