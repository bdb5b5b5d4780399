// The functions, inlined calls, classes and namespaces of one unit, and how they nest. One thread at a time.
#pragma once

#include <vector>

#include "tools/command/symbols/dwarf/ranges.hpp"

namespace sharecheck::dwarf {

// Offsets are those of entries in .debug_info.
class Scopes {
public:
    struct Scope {
        std::uint64_t offset = 0;
        Tag tag = Tag::end_of_children;
        std::optional<std::size_t> parent;
    };
    struct Code {
        Range range;
        std::size_t scope = 0;
    };

    // Of a damaged unit it keeps the scopes that come before the damage.
    explicit Scopes(const Unit& unit);

    // The inlined calls around an address, innermost first, and then the function that holds them.
    std::vector<Code> functions_at(std::uint64_t address) const;
    const Scope& operator[](std::size_t index) const { return scopes_[index]; }
    // The scope that directly holds the scope at this offset; null at the top of the unit.
    const Scope* around(std::uint64_t offset) const;

private:
    void read(const Unit& unit, std::vector<Code>& code);

    std::vector<Scope> scopes_;  // In the order of their entries.
    RangeIndex<Code> code_;
};

}  // namespace sharecheck::dwarf
