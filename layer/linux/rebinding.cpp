#include "layer/linux/rebinding.hpp"

#include <dlfcn.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

#include <mutex>

#include "layer/linux/drivers.hpp"
#include "layer/linux/loader.hpp"
#include "layer/platform.hpp"
#include "layer/slots.hpp"

namespace sharecheck {
namespace {

std::atomic<unsigned long long> loads_seen_for_variables, loads_seen_for_plugins;
std::mutex store_lock;  // One thread may not seal a page that another has just opened.

struct Import {
    Function function;
    std::uintptr_t place;
    std::int64_t addend;
    bool is_variable;
};

struct Importer {
    Module module;
    std::string name;  // The module's own text goes when another thread unloads it.
    std::vector<Import> imports;
};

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
    const std::lock_guard guard(store_lock);
    if (sealed && mprotect(reinterpret_cast<void*>(page), page_size, PROT_READ | PROT_WRITE) != 0) return;
    *reinterpret_cast<std::uintptr_t*>(place) = value;
    if (sealed) mprotect(reinterpret_cast<void*>(page), page_size, PROT_READ);
}

std::vector<Import> imports_of(const Module& module) {
    const ElfW(Phdr)* dynamic = find_segment(module, PT_DYNAMIC);
    if (!dynamic || !(dynamic->p_flags & PF_W))
        return {};  // The loader makes addresses absolute only where it can write.
    std::array<std::uintptr_t, DT_NUM> values{};
    std::uintptr_t relative = 0;
    for (auto* entry = reinterpret_cast<const ElfW(Dyn)*>(module.bias + dynamic->p_vaddr); entry->d_tag != DT_NULL;
         ++entry) {
        if (entry->d_tag > 0 && entry->d_tag < DT_NUM) values[entry->d_tag] = entry->d_un.d_val;
        if (entry->d_tag == DT_RELACOUNT) relative = entry->d_un.d_val;
    }
    std::vector<Import> imports;
    const auto read_table = [&](std::uintptr_t table, std::size_t size, std::size_t skipped) {
        if (!module.contains(table) || !module.contains(values[DT_SYMTAB])) return;
        for (const ElfW(Rela) & relocation :
             std::span(reinterpret_cast<const ElfW(Rela)*>(table), size / sizeof(ElfW(Rela))).subspan(skipped)) {
            const auto type = ELF64_R_TYPE(relocation.r_info);
            if (type != R_X86_64_GLOB_DAT && type != R_X86_64_64 && type != R_X86_64_JUMP_SLOT) continue;
            const ElfW(Sym)& symbol =
                reinterpret_cast<const ElfW(Sym)*>(values[DT_SYMTAB])[ELF64_R_SYM(relocation.r_info)];
            const char* name = reinterpret_cast<const char*>(values[DT_STRTAB]) + symbol.st_name;
            if (const auto function = name[0] == 'g' || name[0] == 'e' ? find_function(name) : std::nullopt)
                imports.push_back({*function, module.bias + relocation.r_offset, relocation.r_addend,
                                   ELF64_ST_TYPE(symbol.st_info) == STT_OBJECT});
        }
    };
    read_table(values[DT_RELA], values[DT_RELASZ], relative);
    read_table(values[DT_JMPREL], values[DT_PLTRELSZ], 0);
    return imports;
}

std::vector<Importer> find_importers(bool of_variables) {
    const Module ours = our_module();
    std::vector<Importer> importers;
    for_each_module([&](const Module& module) {
        if (module.start == ours.start) return;
        std::vector<Import> imports = imports_of(module);
        std::erase_if(imports, [&](const Import& import) {
            return import.is_variable != of_variables ||
                   (of_variables && !ours.contains(*reinterpret_cast<const std::uintptr_t*>(import.place)));
        });
        if (!imports.empty()) importers.push_back({module, module.name, std::move(imports)});
    });
    return importers;
}

void restore_variables_of(const Importer& importer) {
    for (const Import& import : importer.imports) {
        const char* name = name_of(import.function).data();
        void* variable = libc().dlsym(RTLD_NEXT, name);
        if (!variable) variable = importer.module.search(name);
        if (variable) store(importer.module, import.place, reinterpret_cast<std::uintptr_t>(variable) + import.addend);
    }
}

void separate_functions(const Importer& importer) {
    // The handle keeps the module loaded, and waits for another thread to finish loading it.
    const std::unique_ptr<void, int (*)(void*)> handle(
        importer.name.empty() ? nullptr : libc().dlopen(importer.name.c_str(), RTLD_LAZY | RTLD_NOLOAD),
        libc().dlclose);
    const std::optional<Module> module = handle ? module_at(importer.module.start) : std::nullopt;
    if (!module || module->name != importer.name || module->start != importer.module.start) return;
    for (const Import& import : importer.imports) {
        const char* name = name_of(import.function).data();
        void* const global = libc().dlsym(RTLD_DEFAULT, name);
        void* const target = libc().dlsym(handle.get(), name);
        const std::optional<Module> owner = target && target != global ? module_at(target) : std::nullopt;
        if (!owner || !owner->has_code_at(target) || !needs_own_slot(import.function, target)) continue;
        // A library's calls to itself are not the program's.
        const bool is_internal = module->contains(target) || is_gl_implementation(*module);
        if (!global) {
            void* entry = is_internal ? target : spare_entry(import.function, target);
            store(*module, import.place, reinterpret_cast<std::uintptr_t>(entry) + import.addend);
        } else if (!is_internal) {
            // Mesa's GLX makes itself global and so takes an OSMesa plugin's calls, which reach OSMesa's context.
            platform::note_foreign(import.function, target);
        }
    }
}

// While constructors run, opening a module whose turn has not come would run its own too early.
bool is_called_by_loader() {
    const std::optional<Module> loader = module_at(getauxval(AT_BASE));
    std::vector<std::uintptr_t> stack(1024);
    return !loader || platform::walk_stack(stack) == stack.size() ||
           std::ranges::any_of(stack, [&](std::uintptr_t address) { return loader->contains(address); });
}

}  // namespace

void restore_variables() {
    const unsigned long long loads = modules_ever_loaded();
    if (loads == loads_seen_for_variables) return;
    for (const Importer& importer : find_importers(true)) restore_variables_of(importer);
    loads_seen_for_variables = loads;
}

void separate_plugins() {
    const unsigned long long loads = modules_ever_loaded();
    if (loads == loads_seen_for_plugins || is_called_by_loader()) return;
    for (const Importer& importer : find_importers(false)) separate_functions(importer);
    loads_seen_for_plugins = loads;
}

}  // namespace sharecheck
