// The environment that puts the layer, and apitrace if asked for, into a Linux program and its children.
#pragma once

#include <filesystem>
#include <map>

#include "tools/command/subcommands.hpp"
#include "tools/launch/elf_program.hpp"

namespace sharecheck {

// The variables to set. Throws UsageError.
std::map<std::string, std::string> preload_environment(const RunOptions& options, const ElfProgram& program,
                                                       const std::filesystem::path& session);

}  // namespace sharecheck
