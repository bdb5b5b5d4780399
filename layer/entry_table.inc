// The address of every slot's entry point. Each platform's entries.cpp includes this after its hooks, with
// WINDOW_HOOKS as the name of their list.
extern "C" char sharecheck_stubs[], sharecheck_spare_stubs[];

namespace sharecheck {

void* platform::slot_entry(std::size_t slot) {
    switch (slot) {
#define TRACKED(name, number, ...) \
    case number:                   \
        return reinterpret_cast<void*>(hook_##name);
#define WINDOW TRACKED
#include "layer/gl_hooks.inc"
#include WINDOW_HOOKS
        default: break;
    }
    if (slot >= function_count) return sharecheck_spare_stubs + (slot - function_count) * SHARECHECK_SPARE_STUB_SIZE;
    return kind_of(static_cast<Function>(slot)) == FunctionKind::plain_gl
               ? sharecheck_stubs + slot * SHARECHECK_STUB_SIZE
               : nullptr;
}

void* platform::slow_entry(std::size_t slot) {
    return sharecheck_stubs + slot * SHARECHECK_STUB_SIZE + SHARECHECK_SLOW_OFFSET;
}

}  // namespace sharecheck
