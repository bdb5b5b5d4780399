// Finds TOML that is nested too deeply, before it is parsed. toml++ makes a table for each part of a dotted key, with
// no limit, and then walks and frees the tables by recursion.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace sharecheck {

// The first line, counted from 1, that goes deeper than `limit`. Each part of a key or of a table's header is a level,
// and so is each array: `rule` under [[suppress]] is at level 3. Takes any text with LF line ends.
std::optional<std::size_t> first_line_deeper_than(std::size_t limit, std::string_view toml);

}  // namespace sharecheck
