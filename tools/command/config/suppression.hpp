// A suppression: which findings it covers, and how to write one for a finding.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "rules/record.hpp"

namespace sharecheck {

// Each pattern is a glob, and an empty one matches anything.
struct Suppression {
    std::string rule, call, module, function, source, caller;
    std::string reason;
    std::string origin;  // FILE:LINE
};

struct SuppressionKey {
    std::string_view name;
    std::string Suppression::*pattern;
};
inline constexpr std::array<SuppressionKey, 6> suppression_keys{{{"rule", &Suppression::rule},
                                                                 {"call", &Suppression::call},
                                                                 {"module", &Suppression::module},
                                                                 {"function", &Suppression::function},
                                                                 {"source", &Suppression::source},
                                                                 {"caller", &Suppression::caller}}};

// `*` is any run of characters and `?` any one. Brackets are literal, since C++ names are full of them.
// U+FFFD also matches a byte that is not UTF-8, since that is how a report shows one.
bool glob_matches(std::string_view pattern, std::string_view text);

bool covers(const Suppression& suppression, const Violation& violation);

// One line: the origin and the patterns.
std::string describe(const Suppression& suppression);
// A [[suppress]] entry that covers the violation and outlasts a rebuild.
std::string suppression_for(const Violation& violation);

}  // namespace sharecheck
