// The DWARF sections of one module. Plain data, which the rest of this folder points into.
#pragma once

#include <cstdint>
#include <string>

namespace sharecheck::dwarf {

// A section that the module lacks is empty.
struct Sections {
    std::string info, abbrev, line, str, line_str, str_offsets, addr, ranges, rnglists;
    // A linker leaves the debug information of the code that it drops, at addresses below this one.
    std::uint64_t lowest_address = 0;
};

}  // namespace sharecheck::dwarf
