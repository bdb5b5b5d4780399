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

// CI servers obey some of what a job prints. These two spell the first character of such a command as \uNNNN, which
// inside a JSON or TOML string still means that character. They take whole lines, since a command may be made of
// several strings.
//
// For "##[" (GitHub and Azure), "##vso[" (Azure) and "##teamcity[", which count anywhere in a line.
std::string without_log_marks(std::string_view text);
// For GitHub's "::", which counts at the start of a line, after any white space. The lines are printable.
std::string without_leading_colons(std::string_view text);

}  // namespace sharecheck
