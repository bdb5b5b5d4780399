// The folders and files that the header of a line table lists. One thread at a time for each unit.
#pragma once

#include <string>
#include <vector>

#include "tools/command/symbols/dwarf/unit.hpp"

namespace sharecheck::dwarf {

class SourceFiles {
public:
    SourceFiles() = default;
    // The reader stands at the list of folders. Throws Malformed.
    SourceFiles(const Unit& unit, ByteReader& header, const Encoding& encoding);

    // With forward slashes, whichever system compiled it. Empty for an index that the list lacks.
    std::string path(std::uint64_t index) const;

private:
    struct Item {
        std::string_view name;
        std::uint64_t folder = 0;
    };
    static std::vector<Item> read_described_list(const Unit& unit, ByteReader& header, const Encoding& encoding);

    std::vector<Item> folders_, files_;  // The first folder is the compiler's, which the others start from.
};

}  // namespace sharecheck::dwarf
