// Seeded random context calls on three threads, for comparing the model with the driver. SEED picks the sequence.
//
// After each call it prints "THREAD CALL accepted|refused CONTEXT", where CONTEXT counts from 1 in the order of
// creation and is the one that the driver says is current, or 0. Then it calls glFlush, which the report's timeline
// records under the context that the model holds to be current.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "tests/scenarios/gl.hpp"

namespace scenario {

// The back end's library has it.
#if defined(_WIN32)
#define CURRENT_CONTEXT wglGetCurrentContext
#else
extern "C" void* CURRENT_CONTEXT();
#endif

namespace {

class Player {
public:
    explicit Player(unsigned seed) : random_(seed) {}

    void play(unsigned thread) {
        const std::size_t index = pick();
        Made* chosen = index < made_.size() ? &made_[index] : nullptr;
        const unsigned move = random_() % 10;
        if (!chosen || move < 2)
            create(thread, random_() % 2 ? chosen : nullptr);
        else if (move == 2)
            destroy(thread, *chosen);
        else if (move < 5)
            report(thread, "release", release() || !CURRENT_CONTEXT());
        else
            make_current(thread, *chosen);
    }

    unsigned next_thread() { return random_() % current_.size(); }

private:
    struct Made {
        Context handle;
        Format format;
        bool destroyed = false;
    };

    std::size_t newest_with(Context handle) const {
        const auto found =
            std::find_if(made_.rbegin(), made_.rend(), [&](const Made& each) { return each.handle == handle; });
        return made_.rend() - found;
    }

    // One of the latest, dead or alive. A handle value that the driver has reused means its newest owner.
    std::size_t pick() {
        if (made_.empty()) return 0;
        return newest_with(made_[made_.size() - 1 - random_() % std::min<std::size_t>(made_.size(), 5)].handle) - 1;
    }

    Format format() { return random_() % 6 ? Format::usual : Format::other; }

    void create(unsigned thread, const Made* share) {
        // Mesa's GLX crashes on a dead share context.
        if (share && share->destroyed && api == glx) share = nullptr;
        const Format chosen = format();
        Context handle = create_context({.share = share ? share->handle : nullptr, .format = chosen});
        if (handle) made_.push_back({handle, chosen});
        report(thread, "create", handle != nullptr);
    }

    void destroy(unsigned thread, Made& context) {
        destroy_context(context.handle);
        context.destroyed = true;
        report(thread, "destroy", true);
    }

    void make_current(unsigned thread, const Made& context) {
        // Mesa's GLX accepts a context that is current elsewhere, and corrupts its own state.
        for (unsigned other = 0; other < current_.size(); ++other)
            if (api == glx && other != thread && current_[other] == context.handle) return create(thread, nullptr);
        // It also says that it has bound a context to a drawable of another format, when it has bound nothing.
        const auto kind = static_cast<std::size_t>(api == glx ? context.format : format());
        report(thread, "bind",
               bind(context.handle, surfaces_[api == glx || random_() % 4 ? thread : next_thread()][kind]));
    }

    void report(unsigned thread, const char* call, bool accepted) {
        current_[thread] = CURRENT_CONTEXT();
        std::printf("%u %s %s %u\n", thread, call, accepted ? "accepted" : "refused",
                    static_cast<unsigned>(newest_with(current_[thread])));
        glFlush();
    }

    static std::array<Surface, 2> surface_pair() {
        return {create_surface(Format::usual), create_surface(Format::other)};
    }

    std::mt19937 random_;
    std::vector<Made> made_;
    std::array<Context, 3> current_{};
    std::array<std::array<Surface, 2>, 3> surfaces_{surface_pair(), surface_pair(), surface_pair()};
};

}  // namespace

SILENT(random_calls, "") {
    const char* seed = std::getenv("SEED");
    // The WGL back end makes a context of its own the first time that it shares.
    create_context({.share = create_context()});
    Player player(seed ? std::atoi(seed) : 1);
    std::array<Worker, 3> workers;
    for (int step = 0; step < 200; ++step) {
        const unsigned thread = player.next_thread();
        workers[thread]([&] { player.play(thread); });
    }
    for (Worker& worker : workers) worker([] { release(); });
}

}  // namespace scenario
