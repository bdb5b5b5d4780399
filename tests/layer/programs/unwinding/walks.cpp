// The layer's walker by itself, with libgcc's as the oracle. Usage: walks CASE [LIBRARY LIBRARY]
#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>
#include <unwind.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include "layer/linux/unwind/processor.hpp"
#include "layer/linux/unwind/tables.hpp"
#include "layer/linux/unwind/walk.hpp"
#include "tests/layer/programs/unwinding/own_tables.h"

extern "C" {
#include "tests/layer/programs/unwinding/frames.h"

Relay relay;
// Takes its return address from `claimed_caller`.
DEFINE_RELAY(with_claimed_caller, "mov claimed_caller(%rip), %rbx; .cfi_register rip, rbx", "");
std::atomic<std::uintptr_t> claimed_caller;
// Takes its CFA from `claimed_frame`.
DEFINE_RELAY(with_claimed_frame, "mov claimed_frame(%rip), %rbx; .cfi_def_cfa rbx, 16", "");
std::uintptr_t claimed_frame;

__asm__(
    ".pushsection .text; nop; without_unwind_data: push %rbp; mov %rsp, %rbp; call *%rdi; pop %rbp; ret;"
    "own_signal_return: mov $15, %rax; syscall; .popsection");
Relay without_unwind_data;
void own_signal_return();
}

namespace {

namespace unwind = sharecheck::unwind;

void require(bool condition, const char* claim) {
    if (condition) return;
    std::fprintf(stderr, "untrue: %s\n", claim);
    _exit(1);
}

struct Stack {
    std::array<std::uintptr_t, 100> addresses{};
    std::size_t size = 0;
};

std::atomic<int> comparisons;
char** libraries;

[[gnu::always_inline]] inline std::size_t walk_into(Stack& stack) {
    std::array<sharecheck::NativeFrame, std::tuple_size_v<decltype(stack.addresses)>> frames;
    const std::size_t count = unwind::walk(frames);
    for (std::size_t index = 0; index < count; ++index) stack.addresses[index] = frames[index].return_address;
    return count;
}

_Unwind_Reason_Code add_frame(_Unwind_Context* frame, void* data) {
    Stack& stack = *static_cast<Stack*>(data);
    if (stack.size == stack.addresses.size() || !_Unwind_GetIP(frame)) return _URC_END_OF_STACK;
    stack.addresses[stack.size++] = _Unwind_GetIP(frame);
    return _URC_NO_REASON;
}

// Twice, so that the second walk comes from the cache. The first addresses differ: they are the two calls here.
[[gnu::noinline]] void compare() {
    Stack theirs;
    _Unwind_Backtrace(add_frame, &theirs);
    for (int round = 0; round < 2; ++round) {
        Stack ours;
        ours.size = walk_into(ours);
        ours.addresses[0] = theirs.addresses[0];
        const bool is_same = ours.size == theirs.size && ours.addresses == theirs.addresses;
        for (std::size_t index = 0; !is_same && index < std::max(ours.size, theirs.size); ++index)
            std::fprintf(stderr, "ours %zx, libgcc's %zx\n", ours.addresses[index], theirs.addresses[index]);
        require(is_same && ours.size > 1, "the stacks are equal");
    }
    ++comparisons;
}

[[gnu::noinline]] void only_walk() {
    Stack stack;
    require(walk_into(stack) > 1, "the good frames are kept");
}

void compare_through_relay() { relay(compare); }

void recurse(int depth) {
    if (depth > 0) recurse(depth - 1);
    compare();
}

void sort_with(void (*callee)()) {
    std::array numbers{3, 1, 4, 1, 5, 9, 2, 6};
    const auto order = [](const void* left, const void* right, void* function) {
        reinterpret_cast<void (*)()>(function)();
        return *static_cast<const int*>(left) - *static_cast<const int*>(right);
    };
    qsort_r(numbers.data(), numbers.size(), sizeof(int), order, reinterpret_cast<void*>(callee));
}

void handle(int signal, void (*handler)(int), int flags = 0) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = flags;
    sigaction(signal, &action, nullptr);
}

void in_threads() {
    std::array<std::jthread, 4> threads;
    for (std::jthread& thread : threads)
        thread = std::jthread([] {
            for (int round = 0; round < 50; ++round) sort_with(compare_through_relay);
        });
}

void in_nested_handlers(int flags) {
    static std::array<char, 1 << 20> room;
    const stack_t alternate{.ss_sp = room.data(), .ss_size = room.size()};
    sigaltstack(&alternate, nullptr);
    const auto outer = [](int) { relay([] { raise(SIGUSR2); }); };
    const auto inner = [](int) { compare_through_relay(); };
    handle(SIGUSR1, outer, flags);
    handle(SIGUSR2, inner, flags);
    sort_with([] { raise(SIGUSR1); });
}

void with_own_signal_return() {
    constexpr unsigned long has_restorer = 0x04000000;
    const struct {
        void (*handler)(int);
        unsigned long flags;
        void (*restorer)();
        std::uint64_t mask;
    } action{[](int) { compare(); }, has_restorer, own_signal_return, 0};
    syscall(SYS_rt_sigaction, SIGUSR1, &action, nullptr, sizeof action.mask);
    raise(SIGUSR1);
}

extern "C" {
DEFINE_RELAY(stepping, "pushf; .cfi_adjust_cfa_offset 8; orl $0x100, (%rsp); popf; .cfi_adjust_cfa_offset -8",
             "pushf; .cfi_adjust_cfa_offset 8; andl $~0x100, (%rsp); popf; .cfi_adjust_cfa_offset -8");
}

// Covers prologues, epilogues, PLT entries and the loader's lazy binding.
void at_every_instruction() {
    compare();
    handle(SIGTRAP, [](int) { compare(); });
    stepping([] { sort_with([] { getppid(); }); });
    require(comparisons > 500, "the processor stepped");
}

void call_on(std::span<char> stack, void (*callee)()) {
    ucontext_t back, context;
    getcontext(&context);
    context.uc_stack = {.ss_sp = stack.data(), .ss_size = stack.size()};
    context.uc_link = &back;
    makecontext(&context, callee, 0);
    swapcontext(&back, &context);
}

void on_ucontext() {
    std::vector<char> stack(1 << 20, 0x55);
    call_on(stack, compare_through_relay);
}

void without_index() {
    writable_tables_of(reinterpret_cast<std::uintptr_t>(relay)).bytes[2] = unwind::encoding::omitted;
    compare_through_relay();
}

// What one walk has found readable on a coroutine's stack says nothing about the next.
void after_stack_is_freed() {
    constexpr std::size_t half = 1 << 18;
    auto* stack =
        static_cast<char*>(mmap(nullptr, 2 * half, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    claimed_frame = reinterpret_cast<std::uintptr_t>(stack + half);
    call_on({stack, half}, [] { with_claimed_frame(only_walk); });
    munmap(stack + half, half);
    call_on({stack, half}, [] { with_claimed_frame(only_walk); });
}

void leaves_no_trace() {
    sigset_t before{}, after{};
    sigprocmask(SIG_SETMASK, nullptr, &before);
    errno = EDOM;
    claimed_frame = 0x123456789000;
    with_claimed_frame(only_walk);
    require(errno == EDOM, "errno is kept");
    sigprocmask(SIG_SETMASK, nullptr, &after);
    for (int signal = 1; signal < NSIG; ++signal)
        require(sigismember(&before, signal) == sigismember(&after, signal), "the signal mask is kept");
}

void allow_only_exit() {
    std::array<sock_filter, 4> filter{{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                                       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
                                       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
                                       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS)}};
    const sock_fprog program{filter.size(), filter.data()};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0)
        _exit(77);
}

void warm_without_system_calls() {
    // A loop that the compiler cannot unroll, so that both rounds have the same return addresses.
    for (volatile bool is_warm = false;;) {
        sort_with(only_walk);
        if (is_warm) _exit(0);
        allow_only_exit();
        is_warm = true;
    }
}

void with_library(const char* path, void (*use)(Relay*)) {
    void* library = dlopen(path, RTLD_NOW);
    require(library != nullptr, "the library opens");
    use(reinterpret_cast<Relay*>(dlsym(library, "sized_frame")));
    const unwind::Unloading unloading;
    dlclose(library);
}

void after_reload() {
    for (int round = 0; round < 6; ++round) with_library(libraries[round % 2], [](Relay* call) { call(compare); });
}

// A wrong return address leads into a library that comes and goes.
void beside_dlclose() {
    const std::jthread walker([](const std::stop_token& stop) {
        while (!stop.stop_requested()) with_claimed_caller(only_walk);
    });
    for (int round = 0; round < 2000; ++round)
        with_library(libraries[0], [](Relay* call) { claimed_caller = reinterpret_cast<std::uintptr_t>(call) + 1; });
}

// The other thread is always reading tables, since the rule of one of its frames cannot be cached.
void after_fork() {
    const std::jthread walker([](const std::stop_token& stop) {
        while (!stop.stop_requested()) relay(only_walk);
    });
    for (int round = 0; round < 50; ++round) {
        if (fork() == 0) {
            after_reload();
            _exit(0);
        }
        int status = 1;
        wait(&status);
        require(status == 0, "the child walks");
    }
}

}  // namespace

int main(int argc, char** argv) {
    const std::map<std::string, void (*)()> cases{
        {"many_kinds_of_frame", compare_through_relay},
        {"deeper_than_the_room", [] { recurse(150); }},
        {"qsort", [] { sort_with(compare); }},
        {"threads", in_threads},
        {"signal_handlers", [] { in_nested_handlers(0); }},
        {"alternate_signal_stack", [] { in_nested_handlers(SA_ONSTACK); }},
        {"own_signal_return", with_own_signal_return},
        {"every_instruction", at_every_instruction},
        {"ucontext", on_ucontext},
        {"no_unwind_data", [] { without_unwind_data(compare); }},
        {"no_index", without_index},
        {"reload", after_reload},
        {"freed_stack", after_stack_is_freed},
        {"freed_stack_of_thread", [] { std::jthread{after_stack_is_freed}; }},
        {"no_trace", leaves_no_trace},
        {"no_system_call", warm_without_system_calls},
        {"no_system_call_on_thread", [] { std::jthread{warm_without_system_calls}; }},
        {"beside_dlclose", beside_dlclose},
        {"fork", after_fork},
    };
    const auto chosen = cases.find(argc > 1 ? argv[1] : "");
    if (chosen == cases.end()) return 2;
    libraries = argv + 2;
    chosen->second();
}
