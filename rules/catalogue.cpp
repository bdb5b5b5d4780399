#include "rules/catalogue.hpp"

#include <array>

namespace sharecheck {
namespace {

constexpr std::array<RuleInfo, rule_count> rule_table{{
#include "rules/rule_table.inc"
}};
constexpr std::array<std::string_view, 3> api_names{"wgl", "glx", "egl"};
constexpr std::array<std::string_view, 3> severity_names{"note", "warning", "error"};

}  // namespace

std::span<const RuleInfo> catalogue() { return rule_table; }
const RuleInfo& info(Rule rule) { return rule_table[static_cast<std::size_t>(rule)]; }

std::optional<Rule> find_rule(std::string_view id) {
    for (std::size_t index = 0; index < rule_count; ++index)
        if (rule_table[index].id == id) return static_cast<Rule>(index);
    return std::nullopt;
}

std::string_view name_of(Api api) { return api_names[static_cast<std::size_t>(api)]; }
std::string_view name_of(Severity severity) { return severity_names[static_cast<std::size_t>(severity)]; }

std::optional<Severity> find_severity(std::string_view name) {
    for (const Severity severity : {Severity::note, Severity::warning, Severity::error})
        if (name_of(severity) == name) return severity;
    return std::nullopt;
}

}  // namespace sharecheck
