/* A library whose one export reaches its argument through many kinds of frame, all with correct unwind data. */
#include <alloca.h>

#include "tests/layer/programs/unwinding/frames.h"

#define KEEP(value) __asm__ volatile("" : : "r"(value) : "memory")

DEFINE_RELAY(based_on_rbx, "mov %rsp, %rbx; .cfi_def_cfa_register rbx; sub $64, %rsp",
             "mov %rbx, %rsp; .cfi_def_cfa_register rsp");
DEFINE_RELAY(returning_by_register, "mov 8(%rsp), %rbx; .cfi_register rip, rbx", ".cfi_offset rip, -8");
DEFINE_RELAY(with_remembered_state, ".cfi_remember_state; .cfi_def_cfa_offset 800; .cfi_restore_state", "");
/* The CFA is rsp + 16, by a detour. */
DEFINE_RELAY(with_long_expression,
             ".cfi_escape 0x0f, 38, 0x77, 0;"                        /* rsp */
             ".cfi_escape 0x33, 0x31, 0x1c, 0x12, 0x28, 0xfa, 0xff;" /* count from 3 down to 0 */
             ".cfi_escape 0x09, 0xf4, 0x33, 0x1b, 0x19;"             /* abs(-12 / 3) */
             ".cfi_escape 0x32, 0x24, 0x22;"                         /* << 2, and add the 0 */
             ".cfi_escape 0x35, 0x37, 0x17, 0x16, 0x1c;"             /* 16 5 7, rot, swap, minus: 7 -11 */
             ".cfi_escape 0x1f, 0x22, 0x23, 14;"                     /* 7 + 11 + 14 */
             ".cfi_escape 0x31, 0x25, 0x2f, 1, 0, 0xff;"             /* >> 1, and skip a byte */
             ".cfi_escape 0x14, 0x22, 0x16, 0x13, 0x96, 0x96",       /* add to a copy of rsp */
             "");

static volatile int size = 100;

__attribute__((noinline)) static void realigned(void (*callee)(void)) {
    _Alignas(64) char fixed[64];
    char* variable = alloca(size);
    KEEP(fixed);
    KEEP(variable);
    based_on_rbx(callee);
    KEEP(fixed);
}

__attribute__((noinline)) static void with_large_frame(void (*callee)(void)) {
    char room[70000];
    KEEP(room);
    realigned(callee);
    KEEP(room);
}

static _Thread_local void (*final_callee)(void);
static void third(void) { with_long_expression(final_callee); }
static void second(void) { with_remembered_state(third); }
static void first(void) { returning_by_register(second); }

void relay(void (*callee)(void)) {
    final_callee = callee;
    with_large_frame(first);
    KEEP(callee);
}
