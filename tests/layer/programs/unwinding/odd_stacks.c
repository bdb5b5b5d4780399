/* Uses EGL on an unusual stack, or under wrong unwind data. Neither matters to a program that throws no exception.
   Usage: odd_stacks MODE [LIBRARY [SEED]]. Each mode ends with one mistake, so that a report shows its stack. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <ucontext.h>

#include "tests/layer/programs/context.h"
#include "tests/layer/programs/unwinding/frames.h"
#include "tests/layer/programs/unwinding/own_tables.h"

static void use_egl(void) {
    make_current(new_context());
    make_current(EGL_NO_CONTEXT);
    glFlush();
    puts("done");
    exit(0);
}

/* As Wine 8's __wine_unix_call_dispatcher: the CFA is read through a register that holds no pointer. */
DEFINE_RELAY(like_wine, "xor %ebx, %ebx; .cfi_escape 0x0f, 3, 0x73, 0, 0x06", "");
DEFINE_RELAY(endless_expression, ".cfi_escape 0x0f, 3, 0x2f, 0xfd, 0xff", "");
DEFINE_RELAY(growing_expression, ".cfi_escape 0x0f, 4, 0x30, 0x2f, 0xfc, 0xff", "");
DEFINE_RELAY(division_by_zero, ".cfi_escape 0x0f, 3, 0x31, 0x30, 0x1b", "");
DEFINE_RELAY(unknown_operation, ".cfi_escape 0x0f, 1, 0x02", "");
/* The linker would complain of an unknown instruction, so this one is replaced at run time. */
DEFINE_RELAY(with_marked_instruction, ".cfi_escape 0x2e, 0xf1, 0xf2, 0xf3, 0x04", "");
DEFINE_RELAY(unknown_register, ".cfi_def_cfa_register 100", "");
DEFINE_RELAY(state_never_remembered, ".cfi_escape 0x0b", "");
DEFINE_RELAY(state_remembered_often, ".rept 50000; .cfi_escape 0x0a; .endr", "");
DEFINE_RELAY(wild_cfa, "movabs $0x123456789000, %rbx; .cfi_def_cfa_register rbx", "");
DEFINE_RELAY(wild_return_address, "movabs $0x123456789000, %rbx; .cfi_register rip, rbx", "");
/* The caller's CFA depends on its rbp. */
DEFINE_RELAY(wild_saved_register, ".cfi_escape 0x10, 6, 1, 0x38", "");
DEFINE_RELAY(standing_still, ".cfi_def_cfa_offset 0", "");

enum { stack_size = 1 << 20 };

static char* used_heap_memory(void) { return memset(malloc(stack_size), 0x55, stack_size); }

static void never_returned_to(void) { abort(); }

/* As libco's co_create: the entry's return address is the start of a function. */
static void like_libco(void (*callee)(void)) {
    uintptr_t* top = (uintptr_t*)(used_heap_memory() + stack_size - 256);
    *--top = (uintptr_t)never_returned_to;
    __asm__ volatile("mov %0, %%rsp; jmp *%1" : : "r"(top), "r"(callee) : "memory");
}

static void on_ucontext(void (*callee)(void)) {
    ucontext_t context;
    getcontext(&context);
    context.uc_stack = (stack_t){.ss_sp = used_heap_memory(), .ss_size = stack_size};
    context.uc_link = NULL;
    makecontext(&context, callee, 0);
    setcontext(&context);
}

static const char* library_path;
static unsigned seed;

static Relay* open_relay(void** library) {
    *library = dlopen(library_path, RTLD_NOW);
    if (!*library) exit(3);
    return (Relay*)dlsym(*library, "relay");
}

static void with_tables_changed(void (*change)(struct WritableTables), void (*callee)(void)) {
    void* library = NULL;
    Relay* relay = open_relay(&library);
    change(writable_tables_of((uintptr_t)relay));
    relay(callee);
    dlclose(library);
}

/* The header has four bytes of formats, the address of .eh_frame, the number of rows, and the rows. */
static void claim_many_rows(struct WritableTables tables) { ((uint32_t*)tables.bytes)[2] = 0x7fffffff; }
static void misdirect_rows(struct WritableTables tables) {
    uint32_t* words = (uint32_t*)tables.bytes;
    for (uint32_t row = 0; row < words[2]; ++row) words[4 + 2 * row] = 0x70000000;
}
static void spoil_formats(struct WritableTables tables) { memset(tables.bytes + 1, 0x77, 3); }
static void forbid_reading(struct WritableTables tables) { protect_tables(tables, PROT_NONE); }
static void damage_at_random(struct WritableTables tables) {
    for (int count = 1 + rand_r(&seed) % 8; count > 0; --count) {
        /* Most instructions and operations have low numbers. */
        const int value = rand_r(&seed) % (rand_r(&seed) % 2 ? 0x30 : 0x100);
        tables.bytes[rand_r(&seed) % tables.size] = (unsigned char)value;
    }
}

static void too_many_rows(void (*callee)(void)) { with_tables_changed(claim_many_rows, callee); }
static void wild_rows(void (*callee)(void)) { with_tables_changed(misdirect_rows, callee); }
static void unknown_formats(void (*callee)(void)) { with_tables_changed(spoil_formats, callee); }
static void unreadable_tables(void (*callee)(void)) { with_tables_changed(forbid_reading, callee); }

static void unknown_instruction(void (*callee)(void)) {
    const struct WritableTables tables = writable_tables_of((uintptr_t)with_marked_instruction);
    *(unsigned char*)memmem(tables.bytes, tables.size, "\x2e\xf1\xf2\xf3\x04", 5) = 0x3c;
    with_marked_instruction(callee);
}

static void create_and_destroy(void) { eglDestroyContext(the_display(), new_context()); }

static void random_damage(void (*callee)(void)) {
    for (int round = 0; round < 200; ++round) with_tables_changed(damage_at_random, create_and_destroy);
    callee();
}

#define MODE(function) \
    { #function, function }

static const struct {
    const char* name;
    Relay* call;
} modes[] = {
    MODE(like_wine),
    MODE(endless_expression),
    MODE(growing_expression),
    MODE(division_by_zero),
    MODE(unknown_operation),
    MODE(unknown_instruction),
    MODE(unknown_register),
    MODE(state_never_remembered),
    MODE(state_remembered_often),
    MODE(wild_cfa),
    MODE(wild_return_address),
    MODE(wild_saved_register),
    MODE(standing_still),
    MODE(like_libco),
    MODE(on_ucontext),
    MODE(too_many_rows),
    MODE(wild_rows),
    MODE(unknown_formats),
    MODE(unreadable_tables),
    MODE(random_damage),
};

int main(int argc, char** argv) {
    if (argc > 2) library_path = argv[2];
    if (argc > 3) seed = (unsigned)atoi(argv[3]);
    for (size_t index = 0; argc > 1 && index < sizeof modes / sizeof *modes; ++index)
        if (strcmp(argv[1], modes[index].name) == 0) modes[index].call(use_egl);
    return 2;
}
