// The addresses of the code that an entry describes. One thread at a time for each unit.
#pragma once

#include <vector>

#include "tools/command/symbols/dwarf/unit.hpp"

namespace sharecheck::dwarf {

struct Range {
    std::uint64_t begin = 0, end = 0;

    bool holds(std::uint64_t address) const { return address >= begin && address < end; }
};

// Without those of code that the linker dropped. Throws Malformed.
std::vector<Range> ranges_of(const Unit& unit, const Entry& entry);

}  // namespace sharecheck::dwarf
