#include "layer/linux/plugins.hpp"

#include <cstring>

#include "layer/layer.hpp"
#include "layer/linux/drivers.hpp"

namespace sharecheck {
namespace {

std::atomic<char*> deep_bound[64];
std::atomic<bool> has_unchecked;

}  // namespace

void note_deep_binding(const char* name) {
    const platform::KeepErrno keep;
    char* copy = strdup(name);
    for (std::atomic<char*>& place : deep_bound) {
        char* seen = nullptr;
        if (!place.compare_exchange_strong(seen, copy)) continue;
        has_unchecked = true;
        return;
    }
    std::free(copy);
}

void check_deep_bindings() {
    if (!has_unchecked.exchange(false)) return;
    for (std::atomic<char*>& place : deep_bound) {
        const std::unique_ptr<char, decltype(&std::free)> name(place.load() ? place.exchange(nullptr) : nullptr,
                                                               std::free);
        if (!name) continue;
        const std::string_view path = name.get();
        const std::string_view file = path.substr(path.rfind('/') + 1);
        for (const Module& module : loaded_modules()) {
            // A GL library that is opened this way is still reached through our dlsym.
            if (module.file_name() != file || is_gl_implementation(module) || module.own("glGetString")) continue;
            if (module.search("glGetString") || module.search("eglMakeCurrent") || module.search("glXMakeCurrent"))
                Layer::get().checker.missed_calls(std::string(file) +
                                                  " was loaded with RTLD_DEEPBIND, which hides its GL calls");
        }
    }
}

}  // namespace sharecheck
