// What each step reads and writes, after the table under "Proof" in docs/objects.md.
#pragma once

#include <bitset>

#include "tests/property/program.hpp"

namespace property {

// One bit for each byte or texel, so that the oracle needs no arithmetic on ranges.
using Cells = std::bitset<buffer_size>;

enum class Covers : std::uint8_t { all, somewhere, possible };

struct Access {
    int object = 0;
    Cells cells;
    bool writes = false;
    Covers covers = Covers::all;
};

Cells cells_of(const Part& part);
std::vector<Access> accesses_of(const Step& step);

// They share a cell, and at least one of them writes it.
bool conflict(const Access& one, const Access& other);

}  // namespace property
