// The entry points that need no prototype: plain GL functions, spare slots, and the loader's functions. x86-64.
#include "layer/linux/stub_layout.h"

// An export has a version that is not the default. The loader still binds a program's unversioned references to it,
// but dlsym passes over it, so a symbol that would be missing without us stays missing.
.macro plain name, number
    .org sharecheck_stubs + SHARECHECK_STUB_SIZE * \number, 0xcc
    .globl hook_\name
    .type hook_\name, @function
    .symver hook_\name, \name\()@SHARECHECK
hook_\name:
    mov sharecheck_locals@gottpoff(%rip), %r11
    cmpq $0, %fs:(%r11)
    je 1f
    jmp *sharecheck_targets + 8 * \number(%rip)
    .org hook_\name + SHARECHECK_SLOW_OFFSET, 0xcc
1:  mov $\number, %r11d
    jmp enter_slot
    .size hook_\name, . - hook_\name
.endm

.macro local_function name
    .p2align 6
    .globl \name
    .hidden \name
\name:
.endm

    .hidden sharecheck_targets
    .text
    local_function sharecheck_stubs
    .cfi_startproc
#define PLAIN(name, number) plain name, number
#define TRACKED(...)
#include "layer/gl_hooks.inc"

    local_function sharecheck_spare_stubs
    .set spare, 0
    .rept SHARECHECK_SPARE_SLOTS
    mov $~spare, %r11d
    jmp enter_slot
    .p2align 4
    .set spare, spare + 1
    .endr
    .cfi_endproc

// r11 holds the slot. The stack and the argument registers reach the target as the program set them.
enter_slot:
    .cfi_startproc
    sub $120, %rsp
    .cfi_adjust_cfa_offset 120
    .set place, 0
    .irp register, rdi, rsi, rdx, rcx, r8, r9, xmm0, xmm1, xmm2, xmm3, xmm4, xmm5, xmm6, xmm7
    movq %\register, place(%rsp)
    .set place, place + 8
    .endr
    mov %r11d, %edi
    mov 120(%rsp), %rsi
    call sharecheck_enter_slot
    .set place, 0
    .irp register, rdi, rsi, rdx, rcx, r8, r9, xmm0, xmm1, xmm2, xmm3, xmm4, xmm5, xmm6, xmm7
    movq place(%rsp), %\register
    .set place, place + 8
    .endr
    add $120, %rsp
    .cfi_adjust_cfa_offset -120
    jmp *%rax
    .cfi_endproc

// dlsym and dlopen take their scope and search path from their return address, so they must be reached by a jump.
// `route` gets both arguments and the caller, and returns {result, next}: with no `next`, the result is final.
.macro loader_hook name, route
    .globl \name
    .type \name, @function
\name:
    .cfi_startproc
    sub $24, %rsp
    .cfi_adjust_cfa_offset 24
    mov %rdi, (%rsp)
    mov %rsi, 8(%rsp)
    mov 24(%rsp), %rdx
    call \route
    mov (%rsp), %rdi
    mov 8(%rsp), %rsi
    add $24, %rsp
    .cfi_adjust_cfa_offset -24
    test %rdx, %rdx
    jz 1f
    jmp *%rdx
1:  ret
    .cfi_endproc
    .size \name, . - \name
.endm

// A sanitizer's runtime calls dlsym before the code that it has instrumented can run.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    loader_hook dlsym, sharecheck_route_dlsym
#endif
    loader_hook dlopen, sharecheck_route_dlopen

    .section .note.GNU-stack, "", @progbits
