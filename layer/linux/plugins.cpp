#include "layer/linux/plugins.hpp"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "layer/layer.hpp"
#include "layer/linux/drivers.hpp"
#include "layer/linux/loader.hpp"
#include "rules/functions.hpp"

namespace sharecheck {
namespace {

std::atomic<char*> deep_bound[64];
std::atomic<bool> has_unchecked;
std::atomic<unsigned long long> loads_seen;

unsigned long long modules_ever_loaded() {
    unsigned long long count = 0;
    dl_iterate_phdr(
        [](dl_phdr_info* info, std::size_t, void* data) {
            *static_cast<unsigned long long*>(data) = info->dlpi_adds;
            return 1;
        },
        &count);
    return count;
}

const ElfW(Phdr) * find_segment(const Module& module, std::uint32_t type) {
    for (const ElfW(Phdr) & segment : module.segments)
        if (segment.p_type == type) return &segment;
    return nullptr;
}

void store(const Module& module, std::uintptr_t place, std::uintptr_t value) {
    const auto page_size = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
    const std::uintptr_t page = place / page_size * page_size;
    const ElfW(Phdr)* relro = find_segment(module, PT_GNU_RELRO);
    const std::uintptr_t start = relro ? module.bias + relro->p_vaddr : 0;
    const bool sealed = relro && place >= start && page + page_size <= start + relro->p_memsz;
    if (sealed && mprotect(reinterpret_cast<void*>(page), page_size, PROT_READ | PROT_WRITE) != 0) return;
    *reinterpret_cast<std::uintptr_t*>(place) = value;
    if (sealed) mprotect(reinterpret_cast<void*>(page), page_size, PROT_READ);
}

void restore_variables_of(const Module& module, const Module& ours) {
    const ElfW(Phdr)* dynamic = find_segment(module, PT_DYNAMIC);
    if (!dynamic || !(dynamic->p_flags & PF_W)) return;  // The loader makes addresses absolute only where it can write.
    std::uintptr_t table = 0, size = 0, relative = 0, symbols = 0, strings = 0;
    for (auto* entry = reinterpret_cast<const ElfW(Dyn)*>(module.bias + dynamic->p_vaddr); entry->d_tag != DT_NULL;
         ++entry) {
        if (entry->d_tag == DT_RELA) table = entry->d_un.d_ptr;
        if (entry->d_tag == DT_RELASZ) size = entry->d_un.d_val;
        if (entry->d_tag == DT_RELACOUNT) relative = entry->d_un.d_val;
        if (entry->d_tag == DT_SYMTAB) symbols = entry->d_un.d_ptr;
        if (entry->d_tag == DT_STRTAB) strings = entry->d_un.d_ptr;
    }
    if (!module.contains(table) || !module.contains(symbols)) return;
    for (const ElfW(Rela) & relocation :
         std::span(reinterpret_cast<const ElfW(Rela)*>(table), size / sizeof(ElfW(Rela))).subspan(relative)) {
        const auto type = ELF64_R_TYPE(relocation.r_info);
        const ElfW(Sym)& symbol = reinterpret_cast<const ElfW(Sym)*>(symbols)[ELF64_R_SYM(relocation.r_info)];
        if ((type != R_X86_64_GLOB_DAT && type != R_X86_64_64) || ELF64_ST_TYPE(symbol.st_info) != STT_OBJECT) continue;
        const char* name = reinterpret_cast<const char*>(strings) + symbol.st_name;
        const std::uintptr_t place = module.bias + relocation.r_offset;
        if ((name[0] != 'g' && name[0] != 'e') || !find_function(name) ||
            !ours.contains(*reinterpret_cast<const std::uintptr_t*>(place)))
            continue;
        void* variable = libc().dlsym(RTLD_NEXT, name);
        if (!variable) variable = module.search(name);
        if (variable) store(module, place, reinterpret_cast<std::uintptr_t>(variable) + relocation.r_addend);
    }
}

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

void restore_variables() {
    const unsigned long long loads = modules_ever_loaded();
    if (loads == loads_seen) return;
    const Module ours = our_module();
    for (const Module& module : loaded_modules()) restore_variables_of(module, ours);
    loads_seen = loads;
}

}  // namespace sharecheck
