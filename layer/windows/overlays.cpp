#include "layer/windows/overlays.hpp"

#include <cstring>

#include "layer/platform.hpp"
#include "layer/slots.hpp"

namespace sharecheck {
namespace {

// A function of gdi32 that only calls one of opengl32, with the same arguments.
struct Forwarded {
    Function from, to;
    char first_code[2];  // Of our entry point for `to`. The shortest jump takes two bytes.
};
Forwarded forwarded[] = {{Function::SwapBuffers, Function::wglSwapBuffers},
                         {Function::SetPixelFormat, Function::wglSetPixelFormat}};

}  // namespace

void remember_entry_code() {
    for (Forwarded& each : forwarded)
        std::memcpy(each.first_code, platform::slot_entry(number(each.to)), sizeof each.first_code);
}

void* platform::way_to(Function function, void* target) {
    // From inside the overlay's hook, or the driver, that would be a loop.
    if (locals().depth > 0) return target;
    for (const Forwarded& each : forwarded) {
        void* entry = each.from == function ? slot_entry(number(each.to)) : nullptr;
        if (entry && sharecheck_targets[number(each.to)] &&
            std::memcmp(entry, each.first_code, sizeof each.first_code) != 0)
            return entry;
    }
    return target;
}

}  // namespace sharecheck
