// Takes stacks on seeded random paths, as the layer does, and compares each with libgcc's. Prints how many were
// taken and how many needed a walk.
#include <alloca.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unwind.h>

#include <csignal>
#include <cstdio>
#include <random>

#include "layer/linux/unwind/walk.hpp"
#include "layer/platform.hpp"
#include "layer/stacks/stacks.hpp"

namespace {

constexpr std::uint32_t depth = 64;
sharecheck::Stacks stacks(depth);
std::mt19937 choices(1);
long taken, walks;
volatile long steps;

_Unwind_Reason_Code add_frame(_Unwind_Context* frame, void* data) {
    if (!_Unwind_GetIP(frame)) return _URC_END_OF_STACK;
    static_cast<std::vector<std::uint64_t>*>(data)->push_back(_Unwind_GetIP(frame));
    return _URC_NO_REASON;
}

[[gnu::noinline]] void call_gl() {
    const std::uint64_t where = stacks.pin(reinterpret_cast<std::uintptr_t>(__builtin_return_address(0)));
    std::vector<std::uint64_t> ours, theirs;
    for (const sharecheck::Frame& frame : stacks.describe({where}, false)) ours.push_back(frame.offset.value_or(0));
    _Unwind_Backtrace(add_frame, &theirs);
    theirs.erase(theirs.begin());
    ++taken;
    if (ours == theirs) return;
    std::printf("stack %ld has %zu frames, and is not libgcc's, which has %zu\n", taken, ours.size(), theirs.size());
    std::exit(1);
}

void go_on(int levels);

// Frames of one size, so that many stacks share a height.
template <int Number>
[[gnu::noinline]] void plain(int levels) {
    go_on(levels);
    steps = steps + Number;
}

// What it leaves unwritten still holds the return addresses of earlier stacks.
[[gnu::noinline]] void with_alloca(int levels) {
    void* volatile room = alloca(16 * (choices() % 4) + 1);
    go_on(levels);
    steps = steps + (room != nullptr);
}

int levels_left;

[[gnu::noinline]] void in_signal_handler(int levels) {
    levels_left = levels;
    const struct sigaction action = {{[](int) { go_on(levels_left); }}, {}, SA_NODEFER};
    sigaction(SIGUSR1, &action, nullptr);
    std::raise(SIGUSR1);
    steps = steps + 1;
}

[[gnu::noinline]] void go_on(int levels) {
    static constexpr std::array ways{plain<1>, plain<2>, with_alloca};
    if (levels == 0)
        call_gl();
    else
        ways.at(choices() % ways.size())(levels - 1);
    steps = steps + 1;
}

// Two stacks of different sizes start at one address, and the smaller has nothing readable above it. An allocation
// brings the larger one's calls down to the same height.
void on_coroutines() {
    constexpr std::size_t page = 4096, size = 64 * page;
    auto* bottom = static_cast<char*>(mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    static std::size_t surplus;
    for (int round = 0; round < 400; ++round) {
        surplus = round % 2 == 0 ? 16 * page : 0;
        mprotect(bottom, size, PROT_NONE);
        mprotect(bottom, 32 * page + surplus, PROT_READ | PROT_WRITE);
        ucontext_t home, coroutine;
        getcontext(&coroutine);
        coroutine.uc_stack = {bottom, 0, 32 * page + surplus};
        coroutine.uc_link = &home;
        makecontext(
            &coroutine,
            [] {
                void* volatile room = alloca(surplus + 1);
                go_on(1);
                steps = steps + (room != nullptr);
            },
            0);
        swapcontext(&home, &coroutine);
    }
}

}  // namespace

namespace sharecheck {

constinit thread_local ThreadLocals sharecheck_locals;
platform::KeepErrors::KeepErrors() = default;
platform::KeepErrors::~KeepErrors() = default;
std::span<Runtime* const> runtimes() { return {}; }
Frame platform::frame_at(std::uintptr_t address, Moment) { return {.offset = address}; }

std::size_t platform::walk_stack(std::span<NativeFrame> frames) {
    ++walks;
    return unwind::walk(frames);
}

}  // namespace sharecheck

int main(int, char** arguments) {
    const std::string_view mode = arguments[1];
    if (mode == "coroutines") on_coroutines();
    for (int round = 0; mode != "coroutines" && round < 20'000; ++round)
        (mode == "signals" ? in_signal_handler : go_on)(static_cast<int>(choices() % 5));
    std::printf("%ld %ld\n", taken, walks);
}
