// The hook on syscall(), through which a program may reach execve. Every other call is passed on by a jump, since it
// may be a clone that returns on another stack. x86-64.
#include <sys/syscall.h>

    .text
    .globl syscall
    .type syscall, @function
syscall:
    .cfi_startproc
    cmp $SYS_execve, %rdi
    je sharecheck_exec_syscall
    cmp $SYS_execveat, %rdi
    je sharecheck_exec_syscall
    jmp *sharecheck_next_syscall(%rip)
    .cfi_endproc
    .size syscall, . - syscall

// Serves until our constructor has found the next one. An allocator may call it while it starts, when no lookup works.
early_syscall:
    .cfi_startproc
    mov %rdi, %rax
    mov %rsi, %rdi
    mov %rdx, %rsi
    mov %rcx, %rdx
    mov %r8, %r10
    mov %r9, %r8
    mov 8(%rsp), %r9
    syscall
    cmp $-4095, %rax
    jae 1f
    ret
1:  neg %rax
    push %rax
    .cfi_adjust_cfa_offset 8
    call __errno_location@PLT
    pop %rcx
    .cfi_adjust_cfa_offset -8
    mov %ecx, (%rax)
    mov $-1, %rax
    ret
    .cfi_endproc

    .data
    .p2align 3
    .globl sharecheck_next_syscall
    .hidden sharecheck_next_syscall
sharecheck_next_syscall:
    .quad early_syscall

    .section .note.GNU-stack, "", @progbits
