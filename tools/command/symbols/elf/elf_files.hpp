// Finds the right build of a Linux module and of its debug files, on disk or on a server. One thread at a time.
#pragma once

#include <optional>
#include <string>

#include "rules/record.hpp"
#include "tools/command/symbols/debug_files.hpp"
#include "tools/command/symbols/elf/debuginfod.hpp"

struct Dwarf;

namespace sharecheck {

struct ElfIdentity {
    std::string build_id;  // Empty if it has none.
    bool has_dwarf = false;
};

// Empty if there is no such file, or it is not an ELF file.
std::optional<ElfIdentity> elf_identity(const std::string& path);

class ElfFiles {
public:
    // Both must outlive it. `servers` is null unless the user asked for them.
    ElfFiles(const DebugFolders& search, Debuginfod* servers) : search_(search), servers_(servers) {}

    // The module, or else its debug file, which is all that symbolising needs.
    std::optional<std::string> module(const Frame& frame) const;
    // The link's name is empty if the module has none.
    std::optional<std::string> debug_file(const std::string& module_path, const DebugLink& link) const;
    // The file that the .gnu_debugaltlink of this DWARF names.
    std::optional<std::string> shared_part(Dwarf* dwarf, const std::string& debug_path) const;

private:
    // Tries these paths, then the .build-id trees, then the servers.
    std::optional<std::string> with_build_id(const std::string& build_id, std::vector<std::string> paths) const;

    const DebugFolders& search_;
    Debuginfod* servers_;
};

}  // namespace sharecheck
