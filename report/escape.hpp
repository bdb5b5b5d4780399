// Makes the program's strings safe to show. They may hold any bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace sharecheck {

// The length of the UTF-8 character that `text` starts with; 0 when it is malformed or `text` is empty.
std::size_t utf8_length(std::string_view text);

inline constexpr std::string_view replacement_character = "\xEF\xBF\xBD";  // U+FFFD
// With a replacement character for each byte that is not UTF-8.
std::string valid_utf8(std::string_view text);

// One line of valid UTF-8. Stray bytes, controls and characters that reorder text are spelt as \xNN or \uNNNN.
std::string printable(std::string_view text);

}  // namespace sharecheck
