// Gives a symbol of GCC, Clang or rustc as its source spells it. Any thread may call it.
#pragma once

#include <string>
#include <string_view>

#include "rules/record.hpp"

namespace sharecheck {

// Knows only C++. Saved baselines and suppressions hold these names, so its results must not change.
std::string demangle(std::string_view symbol);

// Sets the frame's `function`, and its `symbol` to what demangle gives where that differs.
void set_function(Frame& frame, std::string_view symbol);

}  // namespace sharecheck
