// A suppression: which findings it covers, and how to write one for a finding.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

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
bool glob_matches(std::string_view pattern, std::string_view text);

bool covers(const Suppression& suppression, const Violation& violation);

// Finds the suppressions of each finding in turn. One thread at a time.
class Coverage {
public:
    std::vector<const Suppression*> of(const Violation& violation, const std::vector<Suppression>& suppressions);

private:
    // An entry that release 0.1.0 generated for a wrapper names its first caller, and stood for the others too.
    std::map<std::string, std::vector<const Suppression*>> of_first_callers_;
};

// One line: the origin and the patterns.
std::string describe(const Suppression& suppression);
// A [[suppress]] entry that covers the violation and outlasts a rebuild.
std::string suppression_for(const Violation& violation);

}  // namespace sharecheck
