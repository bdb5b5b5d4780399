// The addresses of the code that an entry describes. One thread at a time for each unit.
#pragma once

#include <vector>

#include "tools/command/symbols/dwarf/unit.hpp"
#include "tools/command/symbols/range_index.hpp"

namespace sharecheck::dwarf {

using Range = AddressRange;

// Without those of code that the linker dropped. Throws Malformed.
std::vector<Range> ranges_of(const Unit& unit, const Entry& entry);

}  // namespace sharecheck::dwarf
