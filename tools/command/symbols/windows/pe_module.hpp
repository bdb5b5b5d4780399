// Symbolises a Windows module, on either system: from its DWARF, else its PDB, else its COFF symbols. One thread at a
// time.
#pragma once

#include <memory>

#include "tools/command/symbols/debug_files.hpp"
#include "tools/command/symbols/module.hpp"

namespace sharecheck {

// Judges by the path alone, since the file may be elsewhere.
bool is_of_windows(const Frame& frame);

// It has read all that it needs when it returns, and keeps no file open but a PDB's.
std::unique_ptr<Module> open_pe_module(const Frame& frame, const DebugFolders& search);

}  // namespace sharecheck
