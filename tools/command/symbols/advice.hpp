// Says how to get source lines for a module that gave none. Any thread may call it.
#pragma once

#include <optional>
#include <string>

#include "tools/command/symbols/module.hpp"

namespace sharecheck {

// One sentence, which is not yet safe to print. `server_trouble` is absent if no debuginfod server was asked for, and
// empty if the servers answered.
std::string symbol_advice(const Frame& frame, const Lack& lack, const std::optional<std::string>& server_trouble);

}  // namespace sharecheck
