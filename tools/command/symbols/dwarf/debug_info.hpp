// Finds the function, file and line of an address in DWARF 2 to 5. It serves Windows modules, which libdw cannot open
// and for which MinGW has no library. One thread at a time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/command/symbols/dwarf/lines.hpp"
#include "tools/command/symbols/dwarf/scopes.hpp"

namespace sharecheck::dwarf {

struct Location {
    // The linker's name if the compiler gave it, or else the name with its scopes. Empty if unknown.
    std::string function;
    std::string file;
    std::uint32_t line = 0;
    std::uint64_t code_start = 0;  // Of the part of the function that holds the address.
    bool is_copy = false;          // Inlined, cloned, or one of the forms of a constructor or destructor.
};

// It reads the first entry of every unit, and the rest of a unit when an address first falls in it. Damaged parts are
// passed over.
class DebugInfo {
public:
    explicit DebugInfo(Sections sections);
    DebugInfo(const DebugInfo&) = delete;
    DebugInfo& operator=(const DebugInfo&) = delete;

    // One location for each inlined call, innermost first, and one for their function. Empty if nothing is known.
    std::vector<Location> locate(std::uint64_t address);

private:
    struct IndexedUnit {
        Unit unit;
        std::optional<LineTable> line_table;
        std::optional<Scopes> scope_tree;

        const LineTable& lines() { return line_table ? *line_table : line_table.emplace(unit); }
        const Scopes& scopes() { return scope_tree ? *scope_tree : scope_tree.emplace(unit); }
    };

    struct UnitCode {
        Range range;
        std::size_t unit = 0;
    };

    std::vector<Location> locate_in(IndexedUnit& indexed, std::uint64_t address);
    IndexedUnit& unit_holding(std::uint64_t offset);
    std::string function_name(std::uint64_t offset);

    const Sections sections_;
    std::vector<IndexedUnit> units_;  // In the order of their offsets.
    RangeIndex<UnitCode> code_;
};

}  // namespace sharecheck::dwarf
