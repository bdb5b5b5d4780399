// Chooses what the terminal shows of a stack. Any thread may call these.
#pragma once

#include <string>
#include <vector>

#include "rules/record.hpp"

namespace sharecheck {

// Its strings are printable.
struct StackRow {
    std::string function, location;
    std::string source;  // The blamed frame's line, after its number.
    std::string folded;  // Set instead of the others, for a run of glue frames.
};

StackRow row_of(const Frame& frame);
// The first `least` frames that are not folded, and beyond those all up to the last that makes up the site.
std::vector<StackRow> rows_of(const Stack& stack, std::size_t least);

}  // namespace sharecheck
