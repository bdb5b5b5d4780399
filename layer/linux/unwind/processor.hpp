// All that the walker knows of the processor: x86-64, with DWARF's register numbers. Any thread.
#pragma once

#include <sys/syscall.h>
#include <sys/ucontext.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace sharecheck::unwind::processor {

constexpr std::uint8_t frame_pointer = 6, stack_pointer = 7, program_counter = 16, register_count = 17;
// What a call preserves beside the frame and stack pointers.
constexpr std::array<std::uint8_t, 5> other_preserved{3, 12, 13, 14, 15};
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

using InstructionBytes = std::array<std::uint8_t, 7>;

// The size in `sub $size, %rsp`, or 0 when the code starts with another instruction.
constexpr std::int32_t stack_reserved_by(const InstructionBytes& code) {
    if (code[0] != 0x48 || code[2] != 0xec) return 0;
    if (code[1] == 0x83) return code[3] < 0x80 ? code[3] : 0;
    return code[1] == 0x81 ? code[3] | code[4] << 8 | code[5] << 16 | code[6] << 24 : 0;
}

// A direct call is E8 and four bytes. An indirect one is FF and a ModRM byte with 2 in its middle, which tells whether
// a SIB byte and a displacement follow.
constexpr bool ends_with_call(const InstructionBytes& code) {
    for (std::size_t start = 0; start + 2 <= code.size(); ++start) {
        const unsigned mode = code[start + 1] >> 6, operand = code[start + 1] & 7;
        const std::size_t rest = code.size() - start - 2, sib = mode != 3 && operand == 4;
        if (code[start] != 0xff || (code[start + 1] >> 3 & 7) != 2 || rest < sib) continue;
        const unsigned base = sib ? code[start + 2] & 7 : operand;
        const std::size_t displacement = mode == 1 ? 1 : mode == 2 || (mode == 0 && base == 5) ? 4 : 0;
        if (rest == sib + displacement) return true;
    }
    return code[code.size() - 5] == 0xe8;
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
