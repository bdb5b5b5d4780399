// Symbolises a module from its PDB, through dbghelp. One thread at a time.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tools/command/symbols/module.hpp"
#include "tools/command/symbols/windows/pe_file.hpp"

namespace sharecheck {

// Null if dbghelp finds no symbols, and always on Linux, which has no dbghelp.
#ifdef _WIN32
std::unique_ptr<Module> open_pdb(const PeFile& file, const std::vector<std::string>& debug_dirs);
#else
inline std::unique_ptr<Module> open_pdb(const PeFile&, const std::vector<std::string>&) { return nullptr; }
#endif

}  // namespace sharecheck
