// Text that is given piece by piece, so that a large file is never whole in memory.
#pragma once

#include <functional>
#include <string_view>

namespace sharecheck {

using TakePiece = std::function<void(std::string_view)>;
// It may be called more than once, and gives the same text each time. No piece ends inside a string of the program's.
using Content = std::function<void(const TakePiece&)>;

// The text must outlive the result.
inline Content content_of(std::string_view text) {
    return [text](const TakePiece& take) { take(text); };
}

}  // namespace sharecheck
