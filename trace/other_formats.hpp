// Recognises, by their first bytes, the files that are given in place of a capture, and says what to do with each.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "trace/container.hpp"

namespace sharecheck::trace {

// Enough for a tar header. Packed data of this length is also all but certain to hold a control character.
constexpr std::size_t telling_bytes = 512;

// Each gives a reason for refusing the input, as one line in which FILE stands for its name.

// For the start of a file. Nothing if it may be a capture.
std::optional<std::string> describe_other_file(Bytes start);
// For the start of what `outer` unpacks to. Nothing if it may be a stream of calls.
std::optional<std::string> describe_other_contents(Bytes start, Compression outer);
std::string describe_large_window(Compression compression);

}  // namespace sharecheck::trace
