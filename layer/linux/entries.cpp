// The exported hooks that have a prototype, and the address of every slot's entry point.
#include "layer/hooks.hpp"
#include "layer/linux/stub_layout.h"

// stubs.S says why the version is not the default one.
#define DEFINE_HOOK(name, Result, parameters, body)                      \
    extern "C" SHARECHECK_EXPORT Result hook_##name parameters { body; } \
    __asm__(".symver hook_" #name ", " #name "@SHARECHECK");

#define PLAIN(name, number)
#define TRACKED(name, number, Meaning, Result, parameters, ...) \
    DEFINE_HOOK(name, Result, parameters, SHARECHECK_GL_BODY(name, Meaning, Result, __VA_ARGS__))
#define WINDOW(name, number, Meaning, Result, parameters, ...) \
    DEFINE_HOOK(name, Result, parameters, SHARECHECK_WINDOW_BODY(name, Meaning, Result, __VA_ARGS__))
#include "layer/gl_hooks.inc"
#include "layer/linux_hooks.inc"
#undef TRACKED
#undef WINDOW

namespace sharecheck {

constinit thread_local ThreadLocals sharecheck_locals;

}  // namespace sharecheck

#define WINDOW_HOOKS "layer/linux_hooks.inc"
#include "layer/entry_table.inc"
