// What the layer kept of the process as it started. Any thread.
#pragma once

#include <string_view>

namespace sharecheck {

// The value that one of our variables had then, or nothing. It allocates nothing.
std::string_view first_value(std::string_view name);

}  // namespace sharecheck
