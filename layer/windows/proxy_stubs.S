// The exports of the drop-in opengl32.dll. Each jumps through a table, whose entry is filled in by its first call.
#ifdef _WIN64
#include "layer/windows/x86_64.inc"
#else
#include "layer/windows/x86.inc"
#endif

.macro export name, index
    .text
    .globl \name
    .p2align 4
\name:
    jump_through SYMBOL(sharecheck_exports), \index
    // An overlay may write a jump of up to 14 bytes over the start.
    .p2align 4, 0xcc
1:  load_code \index
    jmp first_call
    .data
    POINTER 1b
.endm

    .data
    .globl SYMBOL(sharecheck_exports)
    .p2align 3
SYMBOL(sharecheck_exports):
#define EXPORT(name, index) export SYMBOL(proxy_##name), index
#include "layer/windows/opengl32_exports.inc"

    .text
    resolver first_call, SYMBOL(sharecheck_resolve_export)
