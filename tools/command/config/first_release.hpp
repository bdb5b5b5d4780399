// How release 0.1.0 counted findings, for the sake of its baselines and generated suppressions. Pure functions, each of
// a finding's native_view.
#pragma once

#include "rules/record.hpp"

namespace sharecheck {

// Equal for the findings that it would have counted as one. Empty when the stack does not tell.
std::string first_release_key(const Violation& native);
// True when it counted all callers of a wrapper as one, such as a function in a system header, and blamed the first.
bool blamed_its_first_caller(const Violation& native);

}  // namespace sharecheck
