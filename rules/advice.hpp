// What a finding advises and cites, by its rule, its case and its API, as listed in catalogue.toml.
// Everything here is constant.
#pragma once

#include <vector>

#include "rules/catalogue.hpp"

namespace sharecheck {

// A way of breaking a rule that may need other advice than the rule's own. The first three are the APIs.
enum class Case : std::uint8_t {
#include "rules/case_names.inc"
};

struct Advice {
    Rule rule;
    Case applies_to;
    std::string_view id, when, fix;
};

std::vector<Advice> cases_of(Rule rule);
// Empty when the rule has no advice of its own for this case.
std::string_view fix_for(Rule rule, Case applies_to);
std::string_view fix_for(Rule rule, std::optional<Api> api);
// With no API, it is what holds for all of them, if anything does.
std::string_view source_for(Rule rule, std::optional<Api> api);

}  // namespace sharecheck
