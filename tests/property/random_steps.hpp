// Turns a random choice into one valid step that reads or writes.
#pragma once

#include "tests/property/program.hpp"

namespace property {

// A random draw. Each number is taken modulo what it chooses among, and `way` also seeds the step's ranges.
struct Choice {
    int what = 0, context = 0, subject = 0, way = 0;
};

enum class Extent : std::uint8_t {
    any,   // Often all or half of the object, so that ranges also meet exactly and add up to the whole.
    small  // A few bytes or texels, and no new store, so that many accesses leave gaps.
};

Step random_access(int context, int object, int seed, Extent extent = Extent::any);

}  // namespace property
