// Messages for a word that is none of those expected.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sharecheck {

// "unknown option '--reprot'; did you mean '--report'?". When nothing is near, a short list is given whole.
std::string unknown_word(std::string_view kind, std::string_view word, const std::vector<std::string>& known);
std::string unknown_rule(std::string_view id);

}  // namespace sharecheck
