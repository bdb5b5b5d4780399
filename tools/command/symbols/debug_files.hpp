// The places where a module or its separate debug file may lie. The caller checks that a file is of the right build.
// One thread at a time.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/command/symbols/options.hpp"

namespace sharecheck {

// What a .gnu_debuglink section says of the debug file.
struct DebugLink {
    std::string name;
    std::uint32_t checksum = 0;

    // Reads the whole file.
    bool matches(const std::string& path) const;
};

// False also for a pipe or a device, which could hold us up, and for a path that this system cannot spell.
bool is_plain_file(const std::string& path);
// The path below the folder, with each part in the case that it has on disk.
std::string in_any_case(const std::string& folder, const std::string& relative);

class DebugFolders {
public:
    // Throws std::runtime_error if a --debug-dir is no folder.
    explicit DebugFolders(const SymbolOptions& options);

    const std::vector<std::string>& debug_dirs() const { return debug_dirs_; }
    // For a module that is not where it ran: the debug folders, those of the reports, and the working folder.
    const std::vector<std::string>& module_dirs() const { return module_dirs_; }

    // Files of that name beside the module and in the debug folders.
    std::vector<std::string> named(const std::string& name, const std::string& module_path) const;
    // Files in the .build-id trees of the debug folders.
    std::vector<std::string> with_build_id(const std::string& build_id) const;

private:
    std::vector<std::string> debug_dirs_, module_dirs_;
};

}  // namespace sharecheck
