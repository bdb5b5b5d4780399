// The entry points that need no prototype: plain GL functions and spare slots.
#include "layer/windows/stub_layout.h"
#ifdef _WIN64
#include "layer/windows/x86_64.inc"
#else
#include "layer/windows/x86.inc"
#endif

.macro plain number
    .org SYMBOL(sharecheck_stubs) + SHARECHECK_STUB_SIZE * \number, 0xcc
    test_gate
    je 1f
    jump_through SYMBOL(sharecheck_targets), \number
    .org SYMBOL(sharecheck_stubs) + SHARECHECK_STUB_SIZE * \number + SHARECHECK_SLOW_OFFSET, 0xcc
1:  load_code \number
    jmp enter_slot
.endm

    .text
    .globl SYMBOL(sharecheck_stubs), SYMBOL(sharecheck_spare_stubs)
    .p2align 6
SYMBOL(sharecheck_stubs):
#define PLAIN(name, number) plain number
#define TRACKED(...)
#include "layer/gl_hooks.inc"

    .p2align 6
SYMBOL(sharecheck_spare_stubs):
    .set .Lspare, 0
    .rept SHARECHECK_SPARE_SLOTS
    load_code ~.Lspare
    jmp enter_slot
    .p2align 4
    .set .Lspare, .Lspare + 1
    .endr

    resolver enter_slot, SYMBOL(sharecheck_enter_slot)
