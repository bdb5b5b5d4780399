// Makes a process that was created suspended load sharecheck.dll. The command does this to the program, and the
// layer to the program's children. Any thread.
#pragma once

#include <windows.h>

#include <cstdint>
#include <optional>
#include <string>

#include "session/control.hpp"

namespace sharecheck {

inline constexpr const char* interface_export = "sharecheck_get_interface_1";

// Parent and child can each work it out, and no later process with the same id has it.
session::Ticket ticket_of(HANDLE process);

// Lies right before the import table that we give the program, so that the layer can put its headers back.
struct SavedDirectories {
    static constexpr std::uint64_t our_mark = 0x6B63'6863'7261'6873;
    IMAGE_DATA_DIRECTORY entries[IMAGE_DIRECTORY_ENTRY_IAT + 1];
    std::uint64_t mark;
};

// The DLL for a program of that machine type. `own_layer` is the one that suits this process.
struct LayerChoice {
    std::string path;
    std::optional<std::string> obstacle;  // Completes "the program ...".
};
LayerChoice choose_layer(const std::string& own_layer, WORD machine);

enum class Injection : std::uint8_t {
    // As the program's first import, so that the DllMain of its other DLLs is checked too.
    first_import,
    // From the main thread, right before the entry point. If the DLL cannot be loaded, the program still runs.
    before_entry
};

// Returns the obstacle, if there is one. The process stays suspended.
std::optional<std::string> inject(const PROCESS_INFORMATION& process, const std::string& own_layer, Injection earliest);

}  // namespace sharecheck
