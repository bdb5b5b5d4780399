// The functions, inlined calls, classes and namespaces of one unit that libdw has read, and how they nest. libdw walks
// the whole unit for each question, and dwarf_getscopes misses a function that lies inside a scope with no code of its
// own, as GCC's lambdas do. One thread at a time.
#pragma once

#include <elfutils/libdw.h>

#include <optional>

#include "tools/command/symbols/range_index.hpp"

namespace sharecheck {

// Without those that are empty.
std::vector<AddressRange> code_ranges(Dwarf_Die* die);

class ElfScopes {
public:
    explicit ElfScopes(Dwarf_Die unit);

    // The inlined calls around an address, innermost first, and then the function that holds them.
    std::vector<Dwarf_Die> functions_at(Dwarf_Addr address) const;
    // The scope that directly holds this one. Empty at the top of the unit.
    std::optional<Dwarf_Die> around(const Dwarf_Die& scope) const;

private:
    struct Scope {
        Dwarf_Die die;
        std::optional<std::size_t> parent;
        std::size_t end = 0;  // The first scope that does not lie within it.
    };
    struct Code {
        AddressRange range;
        std::size_t scope = 0;
    };

    void read_children(Dwarf_Die die, std::optional<std::size_t> parent, std::vector<Code>& code);

    std::vector<Scope> scopes_;  // In the order of their entries.
    RangeIndex<Code> code_;
};

}  // namespace sharecheck
