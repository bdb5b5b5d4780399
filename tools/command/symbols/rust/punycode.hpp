// Turns the letters that a Rust symbol encodes back into UTF-8. Any thread may call these.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sharecheck {

// Both throw Malformed.
std::string utf8_of(std::uint64_t code_point);
// Rust's Punycode has an underscore in place of the hyphen.
std::string from_punycode(std::string_view encoded);

}  // namespace sharecheck
