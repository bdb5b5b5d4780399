// Textures that go back and forth between two threads, and what a wait's flush bit does for them.
#include <atomic>

#include "tests/scenarios/races/race.hpp"

namespace scenario::races {
namespace {

// A compositor has a thread for each output. Both show one client's texture, and whichever is first updates it.
class Compositor {
public:
    explicit Compositor(bool fence_reads) : fence_reads_(fence_reads) {
        use_sampler();
        glFinish();
        right_(use_sampler);
    }

    void run() {
        for (int round = 0; round < 2; ++round) {
            frame(true);
            right_([this] { frame(false); });
            frame(true);
            right_([this] { frame(false); });
            right_([this] { frame(true); });
            frame(false);
        }
    }

private:
    static void await(GLsync fence) {
        if (fence) wait_on_server(fence);
    }

    // The new fence stands for the old one too.
    static void renew(GLsync& fence) {
        await(fence);
        if (fence) GL(glDeleteSync)(fence);
        fence = flushed_fence();
    }

    void frame(bool damaged) {
        await(written_);
        if (damaged) {
            await(read_);
            upload_column<2>(texture_);
            renew(written_);
        }
        glBindTexture(GL_TEXTURE_2D, texture_);
        draw();
        if (fence_reads_) renew(read_);
        glFlush();
    }

    const bool fence_reads_;
    const Renderer left_;
    const GLuint texture_ = one_level();
    Elsewhere right_{left_};
    GLsync written_ = nullptr, read_ = nullptr;
};

void upload_and_wait_with_the_flush_bit(bool own_fence) {
    const Renderer renderer;
    const GLuint texture = one_level();
    glFinish();
    Elsewhere loader(renderer);
    GLsync foreign = flushed_fence();
    loader([&] {
        upload_level<0>(texture);
        const GLenum result =
            GL(glClientWaitSync)(own_fence ? make_fence() : foreign, GL_SYNC_FLUSH_COMMANDS_BIT, 60'000'000'000);
        REQUIRE(result == GL_ALREADY_SIGNALED || result == GL_CONDITION_SATISFIED);
    });
    sample(texture);
}

}  // namespace

FIRES(shm_damage_reader, "write-after-read", "warning") { Compositor(false).run(); }
SILENT(shm_damage_reader_fixed, "write-after-read") { Compositor(true).run(); }

// The threads really run side by side here. They pass three textures round, with a fence in each direction.
SILENT(free_running_pool, "write-after-read") {
    constexpr int frames = 300, slots = 3;
    const Renderer renderer;
    GLuint textures[slots];
    GLsync fences[slots];
    for (GLuint& texture : textures) texture = one_level();
    for (GLsync& fence : fences) fence = flushed_fence();
    Elsewhere decoder(renderer);
    const auto take_turn = [&](int frame, void (*work)(GLuint)) {
        GLsync& fence = fences[frame % slots];
        wait_on_server(fence);
        GL(glDeleteSync)(fence);
        work(textures[frame % slots]);
        fence = flushed_fence();
    };
    std::atomic<int> decoded = 0, shown = 0;
    const auto decode = [&] {
        for (; decoded < frames; ++decoded) {
            while (decoded - shown == slots) std::this_thread::yield();
            take_turn(decoded, upload_level<0>);
        }
    };
    std::thread feeder([&] { decoder(decode); });
    for (; shown < frames; ++shown) {
        while (shown == decoded) std::this_thread::yield();
        take_turn(shown, sample);
    }
    feeder.join();
}

FIRES(flush_bit_on_a_foreign_fence, "change-not-flushed", "error") { upload_and_wait_with_the_flush_bit(false); }
SILENT(flush_bit_on_an_own_fence, "change-not-flushed") { upload_and_wait_with_the_flush_bit(true); }

}  // namespace scenario::races
