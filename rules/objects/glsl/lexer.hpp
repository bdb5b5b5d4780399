// Splits GLSL text into words and signs. Pure functions, whose results view the text.
#pragma once

#include <optional>
#include <string_view>

namespace sharecheck::glsl {

using Token = std::string_view;

// Takes the next token off the text. A line's end is one, and the text's end is an empty one.
Token take_token(std::string_view& text);

// A name, a keyword or a number.
bool is_word(Token token);
// Of a decimal literal.
std::optional<unsigned> plain_number(Token token);

}  // namespace sharecheck::glsl
