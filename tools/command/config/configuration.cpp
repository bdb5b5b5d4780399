#include "tools/command/config/configuration.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "report/json.hpp"
#include "tools/command/config/spelling.hpp"
#include "tools/command/config/toml_depth.hpp"

namespace sharecheck {
namespace {

constexpr std::size_t deepest_nesting = 32;
constexpr const char* backslash_hint = "; write a Windows path with / or in 'single quotes'";

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    return first == text.npos ? "" : text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

class Reader {
public:
    explicit Reader(const std::string& file_name) : file_name_(file_name) {}

    Configuration read(std::string_view text) {
        const toml::table root = parse(text);
        for (const auto& [key, value] : root) {
            if (key == "rules")
                read_rules(value);
            else if (key == "suppress")
                read_suppressions(value);
            else if (find_rule(key.str()))
                fail(key.source(), "rule '" + std::string(key.str()) + "' belongs under a [rules] heading");
            else
                fail(key.source(), unknown_word("key", key.str(), {"rules", "suppress"}));
        }
        return std::move(configuration_);
    }

private:
    std::string origin(const toml::source_region& where) const {
        return file_name_ + ':' + std::to_string(where.begin.line);
    }

    [[noreturn]] void fail(const toml::source_region& where, const std::string& cause) const {
        throw InputError(origin(where) + ": " + cause);
    }

    toml::table parse(std::string_view text) const {
        if (const auto line = first_line_deeper_than(deepest_nesting, text))
            throw InputError(fmt::format("{}:{}: keys, tables and arrays are nested deeper than the limit of {} levels",
                                         file_name_, *line, deepest_nesting));
        try {
            return toml::parse(text);
        } catch (const toml::parse_error& error) {
            const std::string cause(error.description());
            const bool backslash = cause.find("escape sequence") != cause.npos;
            fail(error.source(), cause + (backslash ? backslash_hint : ""));
        }
    }

    std::string text_of(std::string_view key, const toml::node& value, const char* example = "") const {
        const auto* text = value.as_string();
        if (!text) fail(value.source(), "'" + std::string(key) + "' must be one string in quotes" + example);
        return trimmed(text->get());
    }

    void read_rules(const toml::node& node) {
        const toml::table* table = node.as_table();
        if (!table) fail(node.source(), "'rules' must be a table: write [rules]");
        for (const auto& [key, value] : *table) {
            const auto rule = find_rule(key.str());
            if (!rule) fail(key.source(), unknown_rule(key.str()));
            const std::string word = text_of(key.str(), value, R"(, such as "warning" or "off")");
            const RuleSetting setting{.enabled = word != "off", .severity = find_severity(word)};
            if (!setting.severity && word != "on" && word != "off")
                fail(value.source(), unknown_word("setting", word, {"error", "warning", "note", "on", "off"}));
            configuration_.rules[*rule] = setting;
        }
    }

    void read_suppressions(const toml::node& node) {
        constexpr const char* wrong_type = "'suppress' must be a list of tables: write [[suppress]]";
        const toml::array* entries = node.as_array();
        if (!entries) fail(node.source(), wrong_type);
        for (const toml::node& entry : *entries) {
            if (!entry.is_table()) fail(entry.source(), wrong_type);
            configuration_.suppressions.push_back(read_suppression(*entry.as_table()));
        }
    }

    Suppression read_suppression(const toml::table& entry) const {
        Suppression suppression{.origin = origin(entry.source())};
        for (const auto& [key, value] : entry) {
            if (key == "reason")
                suppression.reason = text_of(key.str(), value);
            else
                read_pattern(key, value, suppression);
        }
        if (suppression.reason.empty()) fail(entry.source(), "this suppression needs a 'reason'");
        if (entry.size() == 1)
            fail(entry.source(), "this suppression needs a rule, call, module, function, source or caller to match");
        return suppression;
    }

    void read_pattern(const toml::key& key, const toml::node& value, Suppression& suppression) const {
        const auto* known = std::ranges::find(suppression_keys, key.str(), &SuppressionKey::name);
        if (known == suppression_keys.end()) {
            if (find_rule(key.str()))
                fail(key.source(), "rule '" + std::string(key.str()) + "' belongs under a [rules] heading");
            std::vector<std::string> names{"reason"};
            for (const SuppressionKey& each : suppression_keys) names.emplace_back(each.name);
            fail(key.source(), unknown_word("key", key.str(), names));
        }
        const std::string& pattern = suppression.*known->pattern = text_of(key.str(), value);
        if (pattern.empty())
            fail(value.source(), "'" + std::string(key.str()) + "' is empty; leave it out to match all");
        if (std::ranges::any_of(pattern, [](unsigned char letter) { return letter < ' '; }))
            fail(value.source(), "'" + std::string(key.str()) + "' holds a control character" + backslash_hint);
        const auto matches = [&](const RuleInfo& rule) { return glob_matches(pattern, rule.id); };
        if (key == "rule" && std::ranges::none_of(catalogue(), matches)) fail(value.source(), unknown_rule(pattern));
    }

    const std::string& file_name_;
    Configuration configuration_;
};

}  // namespace

Configuration parse_configuration(std::string_view text, const std::string& file_name) {
    return Reader(file_name).read(text);
}

}  // namespace sharecheck
