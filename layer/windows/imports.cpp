#include "layer/windows/imports.hpp"

#include <utility>

#include "layer/layer.hpp"
#include "layer/slots.hpp"
#include "layer/spellings.hpp"
#include "layer/windows/beneath.hpp"
#include "layer/windows/children.hpp"
#include "layer/windows/drivers.hpp"
#include "layer/windows/process.hpp"
#include "layer/windows/threads.hpp"
#include "session/windows/injection.hpp"

namespace sharecheck {

Duties duties;

namespace {

// A driver's own lookups, from inside one of its functions, are its own business.
void* hook_for_lookup(const char* name, void* target) {
    if (!target || platform::locals().depth > 0) return target;
    const platform::KeepErrors keep;
    return hook_for(IS_INTRESOURCE(name) ? nullptr : name, target);
}

// The delay-load helpers of Visual C++ and of MinGW come through here as well.
void* WINAPI get_proc_address(HMODULE module, const char* name) {
    // Beside the drop-in opengl32.dll, the one that sharecheck.h finds by that name may be the system's.
    if (duties.checks_gl && !IS_INTRESOURCE(name) && std::string_view(name).starts_with("sharecheck_get_interface_"))
        return Image::ours().find_export(name);
    if (platform::locals().depth > 0 &&
        platform::works_beneath(reinterpret_cast<std::uintptr_t>(__builtin_return_address(0))))
        module = driver_behind(module);
    return hook_for_lookup(name, reinterpret_cast<void*>(GetProcAddress(module, name)));
}

using DelayResolver = void*(WINAPI*)(void*, const void*, void*, void*, void**, ULONG);
std::atomic<DelayResolver> system_delay_resolver;

// The system's own DLLs resolve their delayed imports with this.
void* WINAPI resolve_delayed(void* module, const void* descriptor, void* on_dll_failure, void* on_function_failure,
                             void** address, ULONG flags) {
    void* target =
        system_delay_resolver.load()(module, descriptor, on_dll_failure, on_function_failure, address, flags);
    if (!target || *address != target) return target;
    const platform::KeepErrors keep;
    void* hook = hook_for(nullptr, target);
    if (hook != target) overwrite(address, &hook, sizeof hook);
    return hook;
}

void* system_hook(std::string_view name) {
    if (name == "GetProcAddress") return reinterpret_cast<void*>(get_proc_address);
    if (name == "ResolveDelayLoadedAPI") return reinterpret_cast<void*>(resolve_delayed);
    if (name == "ExitProcess" && duties.checks_gl) return reinterpret_cast<void*>(exit_process);
    return duties.follows_children ? process_creation_hook(name) : nullptr;
}

bool is_followed(const char* name) { return system_hook(name) || (duties.checks_gl && find_exported_function(name)); }

// A display driver's OpenGL DLL, which opengl32.dll calls.
bool is_client_driver(const Image& image) { return image.exports("DrvCreateContext"); }

}  // namespace

void* hook_for(const char* name, void* target) {
    if (name && !is_followed(name)) return target;
    const std::optional<Image> owner = Image::at(target);
    const bool of_system = owner && is_core_system(*owner);
    if (!of_system && !(owner && *owner != Image::ours() && (implements_wgl(*owner) || implements_egl_or_es(*owner))))
        return target;
    if (!name)
        name = owner->export_name(
            [&](const char* each, const void* address) { return address == target && is_followed(each); });
    if (!name) return target;
    if (void* hook = of_system ? system_hook(name) : nullptr) {
        if (hook == reinterpret_cast<void*>(resolve_delayed))
            system_delay_resolver = reinterpret_cast<DelayResolver>(target);
        return hook;
    }
    const std::optional<Function> function = find_exported_function(name);
    if (!duties.checks_gl || !function) return target;
    // The address is kept for later calls, even if the module is loaded from inside one of the driver's functions.
    const unsigned depth = std::exchange(platform::locals().depth, 0);
    void* entry = entry_for(name_of(*function).data(), target, 0);
    platform::locals().depth = depth;
    return entry;
}

void hook_imports(const Image& image) {
    // Two copies of the layer that hooked each other would pass a call back and forth for ever.
    if (image.exports(interface_export) || is_core_system(image) || implements_wgl(image) || is_client_driver(image))
        return;
    if (implements_egl_or_es(image)) return duties.checks_gl ? hook_implementation(image) : void();
    if (duties.checks_gl) hook_wine_direct3d(image);
    image.each_import([](void*& address, const char* name) {
        if (void* hook = hook_for(name, address); hook != address) overwrite(&address, &hook, sizeof hook);
    });
}

}  // namespace sharecheck
