// The symbol table of an ELF module, by address. libdw reads the whole table for each address, which is too slow for
// thousands of findings. One thread at a time.
#pragma once

#include <elfutils/libdwfl.h>

#include "tools/command/symbols/range_index.hpp"

namespace sharecheck {

class ElfSymbols {
public:
    // The module must outlive this.
    explicit ElfSymbols(Dwfl_Module* module);

    // Null unless a symbol's size covers the address: in a stripped module the nearest may be another function's.
    const char* name_at(std::uint64_t address) const;

private:
    struct Symbol {
        AddressRange range;
        const char* name = nullptr;
        int binding = STB_LOCAL;
    };

    RangeIndex<Symbol> symbols_;
};

}  // namespace sharecheck
