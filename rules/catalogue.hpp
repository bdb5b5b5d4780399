// The rules that sharecheck knows, as listed in catalogue.toml. Everything here is constant.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace sharecheck {

enum class Api : std::uint8_t { wgl, glx, egl };
enum class Severity : std::uint8_t { note, warning, error };

enum class Rule : std::uint8_t {
#include "rules/rule_names.inc"
    count_
};
inline constexpr std::size_t rule_count = static_cast<std::size_t>(Rule::count_);

constexpr unsigned api_bit(Api api) { return 1U << static_cast<unsigned>(api); }

struct RuleInfo {
    std::string_view id;
    Severity severity;  // The highest that the rule reports.
    unsigned apis;      // A set of api_bit values.
    bool enabled;       // Without --enable or --disable.
    bool live_only;     // A capture never holds the facts that it needs.
    std::string_view summary, explanation, fix, source, wrong, right;
};

// Indexed by Rule.
std::span<const RuleInfo> catalogue();
const RuleInfo& info(Rule rule);
std::optional<Rule> find_rule(std::string_view id);

std::string_view name_of(Api api);
std::string_view name_of(Severity severity);
std::optional<Severity> find_severity(std::string_view name);

}  // namespace sharecheck
