#include "layer/linux/modules.hpp"

#include <dlfcn.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstring>

#include "layer/layer.hpp"
#include "layer/linux/loader.hpp"
#include "layer/linux/perf_map.hpp"
#include "layer/linux/unwind/walk.hpp"
#include "layer/slots.hpp"

namespace sharecheck {
namespace {

using Identity = UnloadWatch::Identity;

// Newest first. Entries are never removed, so readers need no lock.
struct Unloaded {
    Identity identity;
    Moment last_moment = 0;
    const Unloaded* earlier = nullptr;
};
std::atomic<const Unloaded*> unloaded_modules;

Module describe(const dl_phdr_info& info) {
    Module module{info.dlpi_addr, UINTPTR_MAX, 0, info.dlpi_name, {info.dlpi_phdr, info.dlpi_phnum}};
    for (const ElfW(Phdr) & segment : module.segments) {
        if (segment.p_type != PT_LOAD) continue;
        module.start = std::min(module.start, module.bias + segment.p_vaddr);
        module.end = std::max(module.end, module.bias + segment.p_vaddr + segment.p_memsz);
    }
    return module;
}

// Stops when `visit` returns true.
template <class Visit>
void each_module(Visit visit) {
    dl_iterate_phdr([](dl_phdr_info* info, std::size_t,
                       void* data) -> int { return (*static_cast<Visit*>(data))(describe(*info)); },
                    &visit);
}

std::string build_id(const Module& module) {
    for (const ElfW(Phdr) & segment : module.segments) {
        if (segment.p_type != PT_NOTE) continue;
        const auto aligned = [&](std::size_t size) {
            return segment.p_align == 8 ? (size + 7) / 8 * 8 : (size + 3) / 4 * 4;
        };
        const auto* notes = reinterpret_cast<const unsigned char*>(module.bias + segment.p_vaddr);
        for (std::size_t at = 0; at + sizeof(ElfW(Nhdr)) <= segment.p_memsz;) {
            const auto* note = reinterpret_cast<const ElfW(Nhdr)*>(notes + at);
            const std::size_t content = aligned(at + sizeof *note + note->n_namesz);
            at = aligned(content + note->n_descsz);
            if (note->n_type != NT_GNU_BUILD_ID || note->n_namesz != 4 || at > segment.p_memsz) continue;
            std::string hex;
            for (const unsigned char byte : std::span(notes + content, note->n_descsz))
                hex += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
            return hex;
        }
    }
    return {};
}

// For a sandbox that has no /proc.
const char* started_as() {
    const auto* path = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
    return path ? path : "";
}

std::string path_of(const Module& module) {
    char text[PATH_MAX] = "";
    if (!*module.name) return readlink("/proc/self/exe", text, sizeof text - 1) > 0 ? text : started_as();
    if (*module.name == '/' || !std::strchr(module.name, '/')) return module.name;
    // The loader kept the folder that a relative name meant when it was opened.
    Dl_info info{};
    void* handle = nullptr;
    const bool found = dladdr1(reinterpret_cast<void*>(module.start), &info, &handle, RTLD_DL_LINKMAP) &&
                       dlinfo(handle, RTLD_DI_ORIGIN, text) == 0;
    return found ? std::string(text) + "/" + std::string(module.file_name()) : module.name;
}

Identity identify(const Module& module) {
    return {module.bias, module.start, module.end, path_of(module), build_id(module)};
}

}  // namespace

bool Module::has_code_at(const void* address) const {
    return std::ranges::any_of(segments, [&](const ElfW(Phdr) & segment) {
        return segment.p_type == PT_LOAD && (segment.p_flags & PF_X) &&
               reinterpret_cast<std::uintptr_t>(address) - bias - segment.p_vaddr < segment.p_memsz;
    });
}

std::string_view Module::file_name() const {
    const std::string_view path = name;
    return path.substr(path.rfind('/') + 1);
}

void* search_library(const char* name, const char* symbol) {
    void* handle = libc().dlopen(*name ? name : nullptr, RTLD_LAZY | RTLD_NOLOAD);
    if (!handle) return nullptr;
    void* found = libc().dlsym(handle, symbol);
    libc().dlclose(handle);
    return found;
}

void* Module::search(const char* symbol) const { return search_library(name, symbol); }

void* Module::own(const char* symbol) const {
    void* found = search(symbol);
    return contains(found) ? found : nullptr;
}

void for_each_module(const std::function<void(const Module&)>& visit) {
    each_module([&](const Module& module) {
        visit(module);
        return false;
    });
}

std::vector<Module> loaded_modules() {
    std::vector<Module> modules;
    for_each_module([&](const Module& module) { modules.push_back(module); });
    return modules;
}

std::optional<Module> module_at(std::uintptr_t address) {
    std::optional<Module> found;
    each_module([&](const Module& module) {
        if (module.contains(address)) found = module;
        return found.has_value();
    });
    return found;
}

Module our_module() { return module_at(&unloaded_modules).value_or(Module{}); }

UnloadWatch::UnloadWatch() {
    for (const Module& module : loaded_modules()) before_.push_back(identify(module));
}

bool UnloadWatch::finish() {
    for (const Module& module : loaded_modules())
        std::erase_if(before_,
                      [&](const Identity& each) { return each.start == module.start && each.end == module.end; });
    Layer* layer = Layer::active();
    for (Identity& gone : before_) {
        forget_targets(gone.start, gone.end);
        if (!layer) continue;
        auto* entry = new Unloaded{std::move(gone), layer->module_unloaded(), unloaded_modules};
        while (!unloaded_modules.compare_exchange_weak(entry->earlier, entry)) {
        }
    }
    return !before_.empty();
}

std::size_t platform::walk_stack(std::span<NativeFrame> frames) {
    return unwind::walk(frames, perf_map::function_start);
}

Frame platform::frame_at(std::uintptr_t address, Moment moment) {
    const std::uintptr_t in_call = address - 1;
    std::optional<Identity> holder;
    for (const Unloaded* entry = unloaded_modules; entry && entry->last_moment >= moment; entry = entry->earlier)
        if (in_call >= entry->identity.start && in_call < entry->identity.end) holder = entry->identity;
    if (const auto module = holder ? std::nullopt : module_at(in_call)) holder = identify(*module);
    if (!holder) return perf_map::frame_at(in_call);
    return {.module = holder->path.substr(holder->path.rfind('/') + 1),
            .module_path = holder->path,
            .build_id = holder->build_id,
            .offset = in_call - holder->bias};
}

}  // namespace sharecheck
