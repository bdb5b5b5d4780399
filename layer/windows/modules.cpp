#include "layer/windows/modules.hpp"

#include <winternl.h>

#include <algorithm>

#include "layer/layer.hpp"
#include "layer/runtimes/java_system.hpp"
#include "layer/slots.hpp"
#include "layer/windows/drivers.hpp"
#include "layer/windows/imports.hpp"
#include "layer/windows/threads.hpp"
#include "layer/windows/unseen_egl.hpp"
#include "report/files.hpp"
#include "report/site.hpp"
#include "session/windows/build_id.hpp"

namespace sharecheck {
namespace {

constexpr Moment still_loaded = ~Moment{0};

struct KnownModule {
    std::uintptr_t start = 0, end = 0;
    std::string path, build_id;
    Moment last_moment = still_loaded;
};

struct ModuleTable {
    std::mutex lock;
    std::vector<KnownModule> modules;  // In the order of loading.

    auto find_loaded(std::uintptr_t start) {
        return std::ranges::find_if(
            modules, [&](const KnownModule& each) { return each.start == start && each.last_moment == still_loaded; });
    }
};
ModuleTable* module_table;

// What LdrRegisterDllNotification passes.
struct Notification {
    ULONG flags;
    const UNICODE_STRING *path, *name;
    void* base;
    ULONG size;
};

// GCC 12 takes NtCurrentTeb for an access out of bounds.
const PEB& own_environment_block() {
    PROCESS_BASIC_INFORMATION basics{};
    NtQueryInformationProcess(GetCurrentProcess(), ProcessBasicInformation, &basics, sizeof basics, nullptr);
    return *basics.PebBaseAddress;
}

template <class Visit>
void each_loader_entry(Visit visit) {
    const LIST_ENTRY* head = &own_environment_block().Ldr->InMemoryOrderModuleList;
    for (const LIST_ENTRY* link = head->Flink; link != head; link = link->Flink) {
        const auto* entry = CONTAINING_RECORD(link, LDR_DATA_TABLE_ENTRY, InMemoryOrderLinks);
        if (const auto image = Image::at(entry->DllBase)) visit(*image, entry->FullDllName);
    }
}

void module_loaded(const Image& image, const UNICODE_STRING& path) {
    KnownModule module{image.start(), image.end(), to_utf8({path.Buffer, path.Length / sizeof(wchar_t)}),
                       build_id_of(image.headers())};
    {
        // A module that was mapped before we started is announced again when its DllMain is due.
        const std::lock_guard guard(module_table->lock);
        if (module_table->find_loaded(image.start()) == module_table->modules.end())
            module_table->modules.push_back(std::move(module));
    }
    note_implementation(image);
    hook_imports(image);
    if (duties.checks_gl) admit_built_in_angle(image);
}

void module_unloaded(std::uintptr_t start, std::uintptr_t end) {
    forget_implementation(start);
    forget_targets(start, end);
    Layer* layer = Layer::active();
    const Moment last_moment = layer ? layer->module_unloaded() : 0;
    const std::lock_guard guard(module_table->lock);
    const auto known = module_table->find_loaded(start);
    if (known == module_table->modules.end()) return;
    if (layer)
        known->last_moment = last_moment;
    else
        module_table->modules.erase(known);
}

void CALLBACK on_notification(ULONG reason, const Notification* module, void*) {
    constexpr ULONG loaded = 1;
    if (is_exiting()) return;
    const platform::KeepErrors keep;
    const auto start = reinterpret_cast<std::uintptr_t>(module->base);
    guarded([&] {
        if (reason == loaded)
            module_loaded(Image(module->base), *module->path);
        else
            module_unloaded(start, start + module->size);
    });
}

}  // namespace

std::vector<Image> loaded_images() {
    std::vector<Image> images;
    each_loader_entry([&](const Image& image, const UNICODE_STRING&) { images.push_back(image); });
    return images;
}

void watch_modules() {
    module_table = new ModuleTable;
    using Register = LONG(NTAPI*)(ULONG, decltype(&on_notification), void*, void**);
    static void* cookie;
    if (void* add = Image(GetModuleHandleW(L"ntdll.dll")).find_export("LdrRegisterDllNotification"))
        reinterpret_cast<Register>(add)(0, on_notification, nullptr, &cookie);
    each_loader_entry(module_loaded);
}

std::string path_of(const Image& image) {
    const std::lock_guard guard(module_table->lock);
    const auto known = module_table->find_loaded(image.start());
    return known == module_table->modules.end() ? "" : known->path;
}

void* platform::find_export(const char* name) {
    // A module is announced, and so waits for this lock, before it is unmapped.
    const std::lock_guard guard(module_table->lock);
    for (const KnownModule& module : module_table->modules) {
        if (module.last_moment != still_loaded) continue;
        if (void* found = Image(reinterpret_cast<const void*>(module.start)).find_export(name)) return found;
    }
    return nullptr;
}

bool platform::may_export_name_with(std::string_view text) {
    const std::lock_guard guard(module_table->lock);
    return std::ranges::any_of(module_table->modules, [&](const KnownModule& module) {
        return module.last_moment == still_loaded &&
               Image(reinterpret_cast<const void*>(module.start)).exports_name_with(text);
    });
}

Frame platform::frame_at(std::uintptr_t address, Moment moment) {
    const std::uintptr_t in_call = address - 1;
    const std::lock_guard guard(module_table->lock);
    for (const KnownModule& module : module_table->modules)
        if (in_call >= module.start && in_call < module.end && module.last_moment >= moment)
            return {.module = std::string(file_name_of(module.path)),
                    .module_path = module.path,
                    .build_id = module.build_id,
                    .offset = in_call - module.start};
    return {};
}

}  // namespace sharecheck
