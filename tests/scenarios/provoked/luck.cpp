// Threads that take turns, by luck or by a lock. What luck gives varies, so these have programs of their own, which
// test_shake.py and the benchmarks run.
#include <atomic>
#include <chrono>
#include <cstdio>
#include <optional>

#include "tests/scenarios/objects/props.hpp"

#ifndef _WIN32
#include <ctime>

namespace {
std::atomic<int> delays;
}

// The layer's delays come here. The program's own waits do not.
extern "C" __attribute__((visibility("default"))) int nanosleep(const timespec* time, timespec* left) {
    ++delays;
    return clock_nanosleep(CLOCK_MONOTONIC, 0, time, left) == 0 ? 0 : -1;
}
#endif

namespace scenario {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

void wait_until(Clock::time_point time) {
    std::mutex lock;
    std::unique_lock guard(lock);
    std::condition_variable().wait_until(guard, time, [] { return false; });
}

// Each runs on a thread of its own for 30 frames of 16 ms, and the second is 8 ms behind.
void take_turns(const std::function<void(int)>& first, const std::function<void(int)>& second) {
    const Clock::time_point start = Clock::now() + 16ms;
    const auto run = [start](const std::function<void(int)>& step, Clock::duration behind) {
        for (int frame = 0; frame < 30; ++frame) {
            wait_until(start + behind + frame * 16ms);
            step(frame);
        }
    };
    std::thread other(run, second, 8ms);
    run(first, 0ms);
    other.join();
#ifndef _WIN32
    std::printf("%d delays\n", delays.load());
#endif
}

void borrow_context(bool locks) {
    const Renderer window;
    release();
    std::mutex lock;
    const auto borrow = [&](int) {
        const auto guard = locks ? std::unique_lock(lock) : std::unique_lock<std::mutex>();
        if (bind(window.context, window.surface)) release();
    };
    take_turns(borrow, borrow);
}

// The loader finishes each upload, and the renderer samples the texture half a frame later.
void stream_texture(bool locks) {
    const Renderer renderer;
    const GLuint texture = make_texture();
    glEnable(GL_TEXTURE_2D);
    glFinish();
    const Surface surface = create_surface();
    const Context loader = create_context({.share = renderer.context});
    std::mutex lock;
    const auto use = [&](void (*work)()) {
        const auto guard = locks ? std::unique_lock(lock) : std::unique_lock<std::mutex>();
        glBindTexture(GL_TEXTURE_2D, texture);
        work();
        glFinish();
    };
    take_turns([&](int) { use(draw); },
               [&](int frame) {
                   if (frame == 0) REQUIRE(bind(loader, surface));
                   use(upload);
                   if (frame == 29) release();
               });
}

}  // namespace

SILENT(context_by_luck, "context-current-elsewhere") { borrow_context(false); }
SILENT(context_by_lock, "context-current-elsewhere") { borrow_context(true); }
SILENT(texture_by_luck, "change-not-flushed") { stream_texture(false); }
SILENT(texture_by_lock, "change-not-flushed") { stream_texture(true); }

// The main thread gives a worker's one job 10 ms, and then destroys the context.
SILENT(teardown_by_luck, "context-invalid") {
    const Renderer window;
    release();
    wait_until(Clock::now() + 100ms);
    std::thread worker([&] {
        if (bind(window.context, window.surface)) release();
    });
    wait_until(Clock::now() + 10ms);
    destroy_context(window.context);
    worker.join();
}

SILENT(nothing_in_common, "context-current-elsewhere") {
    std::mutex lock;
    const auto paint = [&](int frame) {
        thread_local std::optional<Renderer> window;
        const std::lock_guard guard(lock);
        if (frame == 0) window.emplace();
        REQUIRE(bind(window->context, window->surface));
        glFinish();
        swap(window->surface);
        release();
    };
    take_turns(paint, paint);
}

// The consumer may be waiting for the fence with a timeout, so nothing may hold up the flush that follows it.
SILENT(fence_published_before_its_flush, "fence-not-flushed") {
    const Renderer renderer;
    const Elsewhere consumer(renderer);
#ifndef _WIN32
    take_turns(
        [](int) {
            make_fence();
            const int before = delays;
            glFlush();
            REQUIRE(delays == before);
        },
        [](int) {});
#endif
}

// As fast as it can, for the benchmark.
SILENT(busy_hand_overs, "context-current-elsewhere") {
    const Renderer window;
    release();
    std::mutex lock;
    const auto work = [&] {
        for (int turn = 0; turn < 10'000; ++turn) {
            const std::lock_guard guard(lock);
            REQUIRE(bind(window.context, window.surface));
            glClear(GL_COLOR_BUFFER_BIT);
            glFinish();
            release();
        }
    };
    std::thread other(work);
    work();
    other.join();
}

}  // namespace scenario
