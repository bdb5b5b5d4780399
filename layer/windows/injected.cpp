// What sharecheck.dll does that the drop-in opengl32.dll does not.
#include <algorithm>

#include "layer/platform.hpp"
#include "layer/sessions.hpp"
#include "layer/windows/children.hpp"
#include "layer/windows/modules.hpp"
#include "layer/windows/process.hpp"
#include "session/windows/injection.hpp"

namespace sharecheck {
namespace {

// A run inside another has had them changed twice.
void restore_program_headers() {
    const Image program(GetModuleHandleW(nullptr));
    IMAGE_DATA_DIRECTORY* directories = program.headers().OptionalHeader.DataDirectory;
    for (std::uintptr_t imports = 0, last = 0;; last = imports) {
        imports = program.start() + directories[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
        if (imports < program.end() || imports == last) return;
        const auto* saved = reinterpret_cast<const SavedDirectories*>(imports) - 1;
        if (saved->mark == SavedDirectories::our_mark) overwrite(directories, &saved->entries, sizeof saved->entries);
    }
}

bool is_other_layer(const Image& image) { return image != Image::ours() && image.exports(interface_export); }

}  // namespace

Duties take_duties(bool at_start) {
    if (at_start) restore_program_headers();
    find_process_creation();
    // A drop-in opengl32.dll that started before us has hooked everything already.
    return {.checks_gl = at_start || std::ranges::none_of(loaded_images(), is_other_layer),
            .follows_children = !memberships().empty()};
}

HMODULE driver_behind(HMODULE module) { return module; }

}  // namespace sharecheck
