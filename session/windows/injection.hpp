// Makes a process that was created suspended load sharecheck.dll. The command does this to the program, and the
// layer to the program's children. Any thread.
#pragma once

#include <windows.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "session/control.hpp"
#include "session/windows/process_kind.hpp"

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

MachineFacts machine_facts(HANDLE process);

// The DLL for an x86 or x64 program. `own_layer` is the one that suits this process.
struct LayerChoice {
    std::string path;
    std::optional<std::string> obstacle;  // Completes "the program ...".
};
LayerChoice choose_layer(const std::string& own_layer, ProcessKind kind);

enum class Injection : std::uint8_t {
    // As the program's first import, so that the DllMain of its other DLLs is checked too.
    first_import,
    // From the main thread, right before the entry point. If the DLL cannot be loaded, the program still runs.
    before_entry
};

// Both are empty when the layer is on its way in.
struct Injected {
    // There is no layer for such a process, and it has been left as it was.
    session::Obstacle obstacle = session::Obstacle::unknown;
    // There is one, and this completes "the program ...".
    std::optional<std::string> failure;
};

// The process stays suspended. Where this build cannot reach into it, the other bitness's sharecheck.exe runs for a
// moment, with injection_request as its first argument.
Injected inject(const PROCESS_INFORMATION& process, const std::string& own_layer, Injection earliest);

inline constexpr const char* injection_request = "--inject-for-other-build";
// That command's part. It takes the remaining arguments, and returns its exit status.
int inject_on_request(std::span<const std::string> arguments, const std::string& own_layer);

}  // namespace sharecheck
