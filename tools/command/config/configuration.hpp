// The contents of sharecheck.toml.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/command/config/suppression.hpp"

namespace sharecheck {

struct RuleSetting {
    bool enabled = true;
    std::optional<Severity> severity;  // Empty to keep what the rule reports.
};

struct Configuration {
    std::map<Rule, RuleSetting> rules;
    std::vector<Suppression> suppressions;
};

// Takes UTF-8. Throws InputError.
Configuration parse_configuration(std::string_view text, const std::string& file_name);

}  // namespace sharecheck
