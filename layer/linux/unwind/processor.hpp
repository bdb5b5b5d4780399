// All that the walker knows of the processor: x86-64, with DWARF's register numbers. Any thread.
#pragma once

#include <sys/syscall.h>
#include <sys/ucontext.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace sharecheck::unwind::processor {

constexpr std::uint8_t stack_pointer = 7, program_counter = 16, register_count = 17;
constexpr std::uintptr_t smallest_page = 4096;

// Stores the registers that a call preserves, as they are at one instruction of the calling function. Returns a bit
// for each of them.
[[gnu::always_inline]] inline std::uint32_t capture(std::array<std::uintptr_t, register_count>& values) {
    __asm__ volatile(
        "mov %%rbx, 3*8(%1); mov %%rbp, 6*8(%1); mov %%rsp, 7*8(%1); mov %%r12, 12*8(%1); mov %%r13, 13*8(%1);"
        "mov %%r14, 14*8(%1); mov %%r15, 15*8(%1); lea 0(%%rip), %%rax; mov %%rax, 16*8(%1)"
        : "+m"(values)
        : "D"(&values)
        : "rax");
    return 1U << 3 | 1U << 6 | 1U << stack_pointer | 0xfU << 12 | 1U << program_counter;
}

// Leaves errno alone, and passes by any wrapper that a sanitizer or the program has. An error comes back negated.
inline long system_call(long number, long first = 0, long second = 0, long third = 0, long fourth = 0) {
    __asm__ volatile("mov %4, %%r10; syscall"
                     : "+a"(number)
                     : "D"(first), "S"(second), "d"(third), "r"(fourth)
                     : "rcx", "r10", "r11", "memory");
    return number;
}

// The code that a signal handler returns to: mov $SYS_rt_sigreturn, %rax; syscall.
constexpr std::array<std::uint8_t, 9> signal_return{0x48, 0xc7, 0xc0, SYS_rt_sigreturn, 0, 0, 0, 0x0f, 0x05};

// Where that code has an interrupted register, from its stack pointer.
constexpr std::int32_t signal_context_offset(std::uint8_t number) {
    constexpr std::array<std::size_t, register_count> order{REG_RAX, REG_RDX, REG_RCX, REG_RBX, REG_RSI, REG_RDI,
                                                            REG_RBP, REG_RSP, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                                            REG_R12, REG_R13, REG_R14, REG_R15, REG_RIP};
    return static_cast<std::int32_t>(offsetof(ucontext_t, uc_mcontext.gregs) + order[number] * sizeof(greg_t));
}

}  // namespace sharecheck::unwind::processor
