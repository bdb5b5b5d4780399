/* Functions that only call their argument, from a frame with the unwind data that is given. x86-64. */
#pragma once

typedef void Relay(void (*callee)(void));

/* `before` and `after` surround the call. One word has been pushed by then, and the CFA is rsp + 16. */
#define DEFINE_RELAY(name, before, after)                                                        \
    __asm__(".pushsection .text; .globl " #name "; .type " #name ", @function; " #name           \
            ": .cfi_startproc; push %rbx; .cfi_def_cfa_offset 16; .cfi_offset rbx, -16; " before \
            "; call *%rdi; " after                                                               \
            "; pop %rbx; .cfi_def_cfa rsp, 8; .cfi_restore rbx; ret;"                            \
            ".cfi_endproc; .size " #name ", . - " #name "; .popsection");                        \
    Relay name
