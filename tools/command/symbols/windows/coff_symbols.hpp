// The function names in the COFF symbol table, which MinGW leaves in a module until it is stripped. Any thread may
// read a finished table.
#pragma once

#include <string>
#include <vector>

#include "tools/command/symbols/windows/pe_file.hpp"

namespace sharecheck {

// Addresses count from the image base.
class CoffSymbols {
public:
    struct Function {
        std::uint64_t start = 0, end = 0;
        std::string symbol;
    };

    // `symbols` is the module itself or its debug file.
    CoffSymbols(PeFile& module, PeFile& symbols);

    // Null where the nearest symbol may be another function's.
    const Function* find(std::uint64_t address) const;

private:
    void read(PeFile& file);
    void set_ends(PeFile& module);

    std::vector<Function> functions_;  // In the order of their addresses.
};

}  // namespace sharecheck
