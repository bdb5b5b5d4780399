#include "layer/linux/drivers.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "layer/implementations.hpp"
#include "layer/linux/built_in_angle.hpp"
#include "layer/linux/loader.hpp"
#include "layer/linux/rebinding.hpp"
#include "layer/platform.hpp"
#include "layer/slots.hpp"
#include "layer/spellings.hpp"

namespace sharecheck {
namespace {

// libglvnd's libraries, which all lead to one dispatch table.
constexpr const char* dispatch_library = "libGLdispatch.so.0";
constexpr const char* system_libraries[] = {"libGL.so.1",     "libGLX.so.0",     "libEGL.so.1",
                                            "libOpenGL.so.0", "libGLESv2.so.2",  "libGLESv1_CM.so.1",
                                            "libX11.so.6",    "libX11-xcb.so.1", "libxcb.so.1"};

std::atomic<void*> gl_functions[function_count];

// glGetString of implementations outside libglvnd, such as OSMesa, whose contexts libglvnd knows nothing of.
std::atomic<void*> foreign_probes[8];
std::atomic<bool> has_unprobed_implementation;

// The last module that was asked about, with the answer in the low bit. A loader asks thousands of times in a row.
std::atomic<std::uintptr_t> last_verdict;

bool is_glvnd(const void* function) {
    const auto module = module_at(function);
    return module && module->file_name().starts_with("lib") && module->search("__glDispatchInit") &&
           std::ranges::any_of(std::array{"libGL.", "libGLX.", "libEGL.", "libOpenGL.", "libGLES", "libGLdispatch."},
                               [&](const char* start) { return module->file_name().starts_with(start); });
}

bool is_of_glvnd_vendor(const void* function) {
    const auto module = function ? module_at(function) : std::nullopt;
    return module && (module->own("__glx_Main") || module->own("__egl_Main"));
}

void* look_up(void* get_proc_address, const char* name) {
    return get_proc_address ? reinterpret_cast<void* (*)(const char*)>(get_proc_address)(name) : nullptr;
}

void* code_of(const Module& module, const char* name) {
    void* found = module.defined(name);
    return module.has_code_at(found) ? found : nullptr;
}

platform::Library::Kind kind_of_library(const Module& module, const void* function) {
    using enum platform::Library::Kind;
    if (has_built_in_angle(module) || is_angle(module)) return separate;
    if (!*module.name) return other;
    if (code_of(module, "glXGetProcAddressARB") || is_glvnd(function)) return system;
    const std::string_view file = module.file_name();
    if (std::ranges::find(system_libraries, file) != std::end(system_libraries)) return installed;
    const bool has_es = code_of(module, "glClearDepthf") && !code_of(module, "glBegin");
    // A tool such as apitrace comes ahead of the library that it passes calls on to.
    const bool is_tool = !file.starts_with("libEGL") && !file.starts_with("libGLES") &&
                         module.contains(libc().dlsym(RTLD_NEXT, has_es ? "glClearDepthf" : "eglGetProcAddress"));
    return !is_tool && (has_es || code_of(module, "eglGetProcAddress")) ? separate : other;
}

}  // namespace

bool needs_own_slot(Function function, const void* target) { return name_of(function)[0] != 'X' && !is_glvnd(target); }

bool is_angle(const Module& module) { return *module.name && code_of(module, "EGL_GetProcAddress"); }

bool is_gl_implementation(const Module& module) {
    if (!*module.name) return false;
    if (const std::uintptr_t last = last_verdict; (last & ~std::uintptr_t{1}) == module.start) return (last & 1) != 0;
    static constexpr const char* marks[] = {"glXGetProcAddress",      "glXGetProcAddressARB", "eglGetProcAddress",
                                            "EGL_GetProcAddress",     "__glx_Main",           "__egl_Main",
                                            "_glapi_get_proc_address"};
    const bool verdict =
        std::ranges::any_of(marks, [&](const char* mark) { return module.has_code_at(module.own(mark)); });
    last_verdict = module.start | verdict;
    return verdict;
}

void* system_function(const char* name) {
    const platform::KeepErrors keep;
    for (const char* library : system_libraries)
        if (void* found = search_library(library, name)) return found;
    return libc().dlsym(RTLD_NEXT, name);
}

void* system_gl_function(Function function) {
    std::atomic<void*>& known = gl_functions[number(function)];
    if (void* found = known) return found;
    const platform::KeepErrors keep;
    const char* name = name_of(function).data();
    // eglGetProcAddress would reset eglGetError.
    void* found = kind_of(function) == FunctionKind::window_system
                      ? nullptr
                      : look_up(search_library(dispatch_library, "__glDispatchGetProcAddress"), name);
    return known = found ? found : system_function(name);
}

void forget_driver_functions() {
    for (std::atomic<void*>& function : gl_functions) function = nullptr;
    for (std::atomic<void*>& probe : foreign_probes)
        if (!module_at(probe.load())) probe = nullptr;
    last_verdict = 0;
    forget_built_in_angle();
}

std::optional<bool> any_context_is_current() {
    void* system = system_gl_function(Function::glGetString);
    if (has_version(system)) return true;
    // No context is current in a library that has been unloaded.
    bool asked = system != nullptr || has_unloaded_targets();
    for (void* probe : foreign_probes) {
        if (has_version(probe)) return true;
        asked = asked || probe;
    }
    return asked && !has_unprobed_implementation ? std::optional(false) : std::nullopt;
}

std::optional<platform::Library> platform::library_at(const void* address) {
    const auto module = module_at(address);
    if (!module) return std::nullopt;
    return Library{module->start, module->end, kind_of_library(*module, address)};
}

void* platform::export_of(const Library& library, Function function) {
    const auto module = module_at(library.start);
    if (!module) return nullptr;
    if (has_built_in_angle(*module)) return built_in_function(*module, function);
    void* found = is_angle(*module) ? code_of(*module, angle_name_of(function).c_str()) : nullptr;
    return found ? found : code_of(*module, name_of(function).data());
}

bool platform::works_beneath(std::uintptr_t) { return false; }

void platform::note_foreign(Function function, void* target) {
    const auto module = module_at(target);
    if (module && has_built_in_angle(*module)) return;
    if (kind_of(function) == FunctionKind::window_system || is_glvnd(target)) return;
    // A tool that was preloaded passes calls on to the system's library.
    if (module && is_gl_implementation(*module) && module->contains(libc().dlsym(RTLD_NEXT, name_of(function).data())))
        return;
    void* probe = module ? module->search("glGetString") : nullptr;
    for (std::atomic<void*>& place : foreign_probes) {
        void* seen = nullptr;
        if (probe && (place.compare_exchange_strong(seen, probe) || seen == probe)) return;
    }
    has_unprobed_implementation = true;
}

void* platform::find_linked(Function function, std::uintptr_t caller) {
    const char* name = name_of(function).data();
    void* found = libc().dlsym(RTLD_NEXT, name);
    // A plugin that was opened with RTLD_LOCAL brings its GL library into its own scope only.
    if (const auto module = found ? std::nullopt : module_at(caller)) found = module->search(name);
    if (!found) found = system_gl_function(function);
    for (const Module& module : found ? std::vector<Module>{} : loaded_modules())
        if (void* own = found ? nullptr : module.own(name); own && module.has_code_at(own)) found = own;
    if (found) note_foreign(function, found);
    // Its first call has come with no lookup before it.
    if (const auto module = found && !serves_all_callers(function, found) ? module_at(caller) : std::nullopt)
        if (void* plugin = *module->name ? libc().dlopen(module->name, RTLD_LAZY | RTLD_NOLOAD) : nullptr) {
            separate_plugin(plugin);
            libc().dlclose(plugin);
        }
    return found;
}

void* platform::find_beside(void* known, Function wanted) {
    if (is_glvnd(known)) return system_gl_function(wanted);
    const auto module = module_at(known);
    return module ? module->search(name_of(wanted).data()) : nullptr;
}

bool platform::serves_all_callers(Function function, void* target) {
    return libc().dlsym(RTLD_NEXT, name_of(function).data()) || !needs_own_slot(function, target);
}

void* platform::way_to(Function, void* target) { return target; }

bool platform::interchangeable(void* one, void* other) { return is_glvnd(one) && is_glvnd(other); }

bool platform::should_wrap(Function function, void* target, std::uintptr_t caller) {
    const auto asker = module_at(caller), owner = module_at(target);
    if (asker && is_gl_implementation(*asker)) return false;
    // It forwards a call that has been through our export already.
    if (asker && asker->has_code_at(libc().dlsym(RTLD_NEXT, name_of(function).data()))) return false;
    restore_variables();
    // A driver may generate entry points at run time, outside any module.
    return !owner || (*owner->name && owner->has_code_at(target) && !our_module().contains(target));
}

void* platform::first_target(Function function, void* found) {
    void* linked = libc().dlsym(RTLD_NEXT, name_of(function).data());
    // Mesa makes its own library global, and with it GL functions that stand for libglvnd's. A program that has opened
    // libGL itself, as GLFW and SDL do, would otherwise make all its calls through the slower spare entries.
    if (is_of_glvnd_vendor(linked) && is_glvnd(found)) return found;
    if (linked) note_foreign(function, linked);
    return linked ? linked : is_glvnd(found) ? found : nullptr;
}

}  // namespace sharecheck
