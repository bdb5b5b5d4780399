#include "rules/advice.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace sharecheck {
namespace {

constexpr Advice advice_table[] = {
#include "rules/advice_table.inc"
};

struct Citations {
    std::array<std::string_view, 3> by_api;
    std::string_view common;
};
constexpr std::array<Citations, rule_count> source_table{{
#include "rules/source_table.inc"
}};

constexpr std::array api_cases{Case::wgl, Case::glx, Case::egl};

}  // namespace

std::vector<Advice> cases_of(Rule rule) {
    std::vector<Advice> cases;
    std::ranges::copy_if(advice_table, std::back_inserter(cases),
                         [&](const Advice& each) { return each.rule == rule; });
    return cases;
}

std::string_view fix_for(Rule rule, Case applies_to) {
    for (const Advice& advice : advice_table)
        if (advice.rule == rule && advice.applies_to == applies_to) return advice.fix;
    return {};
}

std::string_view fix_for(Rule rule, std::optional<Api> api) {
    const std::string_view own = api ? fix_for(rule, api_cases[static_cast<std::size_t>(*api)]) : "";
    return own.empty() ? info(rule).fix : own;
}

std::string_view source_for(Rule rule, std::optional<Api> api) {
    const Citations& cited = source_table[static_cast<std::size_t>(rule)];
    const std::string_view own = api ? cited.by_api[static_cast<std::size_t>(*api)] : cited.common;
    return own.empty() ? info(rule).source : own;
}

}  // namespace sharecheck
