// The value of an #if's expression. A pure function.
#pragma once

#include <span>

#include "rules/objects/glsl/lexer.hpp"

namespace sharecheck::glsl {

// Macros and `defined` have been replaced. Any other word than a decimal number has an unknown value, and the result
// is empty if it depends on one.
std::optional<bool> evaluate(std::span<const Token> expression);

}  // namespace sharecheck::glsl
