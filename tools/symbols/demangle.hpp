// Gives a symbol of GCC or Clang as its source spells it. Any thread may call it.
#pragma once

#include <string>
#include <string_view>

namespace sharecheck {

std::string demangle(std::string_view symbol);

}  // namespace sharecheck
