// Symbolises a Linux module, through libdw. One thread at a time.
#pragma once

#include <memory>

#include "tools/command/symbols/elf/elf_files.hpp"
#include "tools/command/symbols/module.hpp"

namespace sharecheck {

// `files` must outlive it.
std::unique_ptr<Module> open_elf_module(const Frame& frame, const ElfFiles& files);

}  // namespace sharecheck
