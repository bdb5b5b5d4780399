// The line table of one unit: which file and line each address was compiled from. One thread at a time.
#pragma once

#include <vector>

#include "tools/command/symbols/dwarf/ranges.hpp"
#include "tools/command/symbols/dwarf/source_files.hpp"

namespace sharecheck::dwarf {

class LineTable {
public:
    struct Row {
        std::uint64_t address = 0;
        std::uint32_t file = 1, line = 1;
    };

    // Of a damaged table it keeps the sequences that come before the damage.
    explicit LineTable(const Unit& unit);

    // Null for an address that it does not cover.
    const Row* find(std::uint64_t address) const;
    const SourceFiles& files() const { return files_; }

private:
    // The rows of one stretch of code, in the order of their addresses.
    struct Sequence {
        Range range;
        std::vector<Row> rows;
    };
    struct Opcodes;

    void read(const Unit& unit, std::vector<Sequence>& sequences);
    static void run(ByteReader& program, const Opcodes& opcodes, std::uint64_t lowest_address,
                    std::vector<Sequence>& sequences);

    SourceFiles files_;
    RangeIndex<Sequence> sequences_;
};

}  // namespace sharecheck::dwarf
