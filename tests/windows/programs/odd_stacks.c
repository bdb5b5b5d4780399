/* Makes one mistake under unusual frames, or under wrong unwind data. Usage: odd_stacks MODE. x64 only.
   With correct data it prints the callers that the system finds, as offsets in their modules. */
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "tests/windows/programs/context.h"

typedef void Relay(void (*callee)(void));

static int has_correct_data;

static void use_wgl(void) {
    void* callers[32];
    const int count = has_correct_data ? RtlCaptureStackBackTrace(0, 32, callers, NULL) : 0;
    HDC dc = formatted_dc();
    wglMakeCurrent(dc, wglCreateContext(dc));
    wglMakeCurrent(NULL, NULL);
    glFlush();
    for (int index = 1; index < count && callers[index]; ++index) {
        void* module = NULL;
        DWORD64 base = 0;
        RtlPcToFileHeader(callers[index], &module);
        printf("%lu ", module ? (unsigned long)((char*)callers[index] - 1 - (char*)module) : 0);
        /* Beyond a frame with no unwind data, Wine takes any word on the stack for a return address. */
        if (!RtlLookupFunctionEntry((DWORD64)callers[index], &base, NULL)) break;
    }
    puts("done");
    fflush(stdout);
    TerminateProcess(GetCurrentProcess(), 0);
}

/* As a crash reporter, which takes any fault for the end. */
static LONG WINAPI on_exception(EXCEPTION_POINTERS* exception) {
    if (exception->ExceptionRecord->ExceptionCode != EXCEPTION_ACCESS_VIOLATION) return EXCEPTION_CONTINUE_SEARCH;
    return TerminateProcess(GetCurrentProcess(), 5);
}

/* A function that calls its argument with rbx spoiled. Its .pdata row points to `data`, which may use its .xdata. */
#define DEFINE_RELAY(name, data, xdata)                                                         \
    __asm__(".text; .globl " #name "; " #name                                                   \
            ": push %rbx; sub $32, %rsp; movabs $0x123456789000, %rbx; call *%rcx; nop; " #name \
            "_end:;"                                                                            \
            ".section .xdata; .p2align 2; " #name "_xdata: " xdata                              \
            ";"                                                                                 \
            ".section .pdata; " #name "_row: .rva " #name ", " #name "_end; " data "; .text");  \
    Relay name

DEFINE_RELAY(wild_frame_register, ".rva wild_frame_register_xdata", ".byte 1, 0, 1, 3, 0, 3, 0, 0");
DEFINE_RELAY(huge_frame, ".rva huge_frame_xdata", ".byte 1, 0, 3, 0, 0, 0x11; .long 0x7ffffff0; .short 0");
DEFINE_RELAY(wild_saved_register, ".rva wild_saved_register_xdata",
             ".byte 1, 0, 3, 0, 0, 0x55; .long 0x7ffffff0; .short 0");
DEFINE_RELAY(unknown_code, ".rva unknown_code_xdata", ".byte 1, 0, 1, 0, 0, 0x0f, 0, 0");
DEFINE_RELAY(wild_data_address, ".long 0x70000000", "");
DEFINE_RELAY(endless_chain, ".rva endless_chain_xdata",
             ".byte 0x21, 0, 0, 0; .rva endless_chain, endless_chain_end, endless_chain_xdata");
DEFINE_RELAY(endless_indirection, ".rva endless_indirection_row + 1", "");
/* Correct: the second part describes the push. */
DEFINE_RELAY(chained, ".rva chained_xdata",
             ".byte 0x21, 0, 1, 0, 0, 0x32, 0, 0; .rva chained, chained_end, 1f; 1: .byte 1, 1, 1, 0, 1, 0x30, 0, 0");

static void (*pending)(void);

static void large_frames(void (*callee)(void)) {
    volatile char fixed[600000];
    fixed[0] = 100;
    volatile char* variable = alloca(fixed[0]);
    variable[0] = 0;
    callee();
}

static int order(const void* left, const void* right) {
    pending();
    return left < right;
}
static void in_qsort(void (*callee)(void)) {
    char letters[] = "ba";
    pending = callee;
    qsort(letters, 2, 1, order);
}

static DWORD WINAPI start_thread(void* callee) {
    ((void (*)(void))callee)();
    return 0;
}
static void in_thread(void (*callee)(void)) {
    WaitForSingleObject(CreateThread(NULL, 0, start_thread, (void*)callee, 0, NULL), INFINITE);
}

static void WINAPI start_fiber(void* callee) { start_thread(callee); }
static void in_fiber(void (*callee)(void)) {
    ConvertThreadToFiber(NULL);
    SwitchToFiber(CreateFiber(0, start_fiber, (void*)callee));
}

static LRESULT CALLBACK on_message(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_CREATE) pending();
    return DefWindowProcW(window, message, first, second);
}
static void in_window_procedure(void (*callee)(void)) {
    const WNDCLASSW window_class = {.lpfnWndProc = on_message, .lpszClassName = L"caller"};
    pending = callee;
    RegisterClassW(&window_class);
    CreateWindowW(L"caller", L"", WS_POPUP, 0, 0, 16, 16, NULL, NULL, NULL, NULL);
}

static LONG WINAPI on_trap(EXCEPTION_POINTERS* exception) {
    if (exception->ExceptionRecord->ExceptionCode == EXCEPTION_ILLEGAL_INSTRUCTION) pending();
    return EXCEPTION_CONTINUE_SEARCH;
}
static void in_exception_handler(void (*callee)(void)) {
    pending = callee;
    AddVectoredExceptionHandler(1, on_trap);
    __asm__ volatile("ud2");
}

static void in_generated_code(void (*callee)(void)) {
    /* sub $40, %rsp; call *%rcx; nop; and then its unwind data. */
    static const unsigned char code[] = {0x48, 0x83, 0xec, 40, 0xff, 0xd1, 0x90, 0x90, 1, 4, 1, 0, 4, 0x42, 0, 0};
    static RUNTIME_FUNCTION row = {0, 8, 8};
    void* page = VirtualAlloc(NULL, sizeof code, MEM_COMMIT, PAGE_EXECUTE_READWRITE);
    RtlAddFunctionTable(&row, 1, (DWORD64)memcpy(page, code, sizeof code));
    ((Relay*)page)(callee);
}

#define MODE(function, is_correct) \
    { #function, function, is_correct }

static const struct {
    const char* name;
    Relay* call;
    int is_correct;
} modes[] = {
    MODE(wild_frame_register, 0), MODE(huge_frame, 0),
    MODE(wild_saved_register, 0), MODE(unknown_code, 0),
    MODE(wild_data_address, 0),   MODE(endless_chain, 0),
    MODE(endless_indirection, 0), MODE(chained, 1),
    MODE(large_frames, 1),        MODE(in_qsort, 1),
    MODE(in_thread, 1),           MODE(in_fiber, 1),
    MODE(in_window_procedure, 1), MODE(in_exception_handler, 1),
    MODE(in_generated_code, 1),
};

int main(int argc, char** argv) {
    AddVectoredExceptionHandler(0, on_exception);
    for (size_t index = 0; argc > 1 && index < sizeof modes / sizeof *modes; ++index) {
        has_correct_data = modes[index].is_correct;
        if (strcmp(argv[1], modes[index].name) == 0) modes[index].call(use_wgl);
    }
    return 2;
}
