// `sharecheck rules` and `sharecheck explain`.
#include <fmt/format.h>

#include <algorithm>

#include "report/json_writer.hpp"
#include "rules/advice.hpp"
#include "tools/command/config/spelling.hpp"
#include "tools/command/console.hpp"
#include "tools/command/subcommands.hpp"

namespace sharecheck {
namespace {

std::vector<std::string_view> apis_of(const RuleInfo& rule) {
    std::vector<std::string_view> names;
    for (const Api api : {Api::wgl, Api::glx, Api::egl})
        if (rule.apis & api_bit(api)) names.push_back(name_of(api));
    return names;
}

void write_cases(JsonWriter& json, Rule rule) {
    const auto list = json.key("cases").array();
    for (const Advice& advice : cases_of(rule)) {
        const auto object = json.object();
        json.field("id", advice.id);
        json.field("when", advice.when);
        json.field("fix", advice.fix);
    }
}

std::string rules_json() {
    JsonWriter json;
    {
        const auto list = json.array();
        for (const RuleInfo& rule : catalogue()) {
            const auto object = json.object();
            json.field("id", rule.id);
            json.field("severity", name_of(rule.severity));
            json.field("apis", apis_of(rule));
            json.field("enabled", rule.enabled);
            json.field("live_only", rule.live_only);
            json.field("summary", rule.summary);
            json.field("explanation", rule.explanation);
            json.field("fix", rule.fix);
            json.field("source", rule.source);
            json.field("wrong", rule.wrong);
            json.field("right", rule.right);
            write_cases(json, *find_rule(rule.id));
        }
    }
    return json.text() + '\n';
}

std::string rules_table() {
    std::size_t width = 0;
    for (const RuleInfo& rule : catalogue()) width = std::max(width, rule.id.size());
    std::string text;
    for (const RuleInfo& rule : catalogue())
        text += fmt::format("{:<{}}  {:<7}  {:<11}  {}{}\n", rule.id, width, name_of(rule.severity),
                            fmt::to_string(fmt::join(apis_of(rule), ",")), rule.summary,
                            rule.enabled ? "" : " (off by default)");
    return text;
}

constexpr std::size_t page_width = 80, indent = 4;

std::string wrapped(std::string_view paragraph, std::size_t width = page_width) {
    std::string text;
    std::size_t column = 0;
    while (!paragraph.empty()) {
        const std::string_view word = paragraph.substr(0, paragraph.find_first_of(" \n"));
        paragraph.remove_prefix(std::min(word.size() + 1, paragraph.size()));
        if (word.empty()) continue;
        const bool fits = column + 1 + word.size() <= width;
        if (column) text += fits ? ' ' : '\n';
        column = column && fits ? column + 1 + word.size() : word.size();
        text += word;
    }
    return text + '\n';
}

std::string indented(std::string_view code) {
    std::string text;
    while (!code.empty()) {
        const std::string_view line = code.substr(0, code.find('\n'));
        code.remove_prefix(std::min(line.size() + 1, code.size()));
        text += line.empty() ? "\n" : fmt::format("{:{}}{}\n", "", indent, line);
    }
    return text;
}

}  // namespace

int list_rules(bool as_json) {
    write_to(Stream::out, as_json ? rules_json() : rules_table());
    return exit_clean;
}

int explain_rule(const std::string& id) {
    const auto found = find_rule(id);
    if (!found) throw UsageError(unknown_rule(id));
    const RuleInfo& rule = info(*found);
    std::string text = fmt::format("{} ({}; {})\n", rule.id, name_of(rule.severity), fmt::join(apis_of(rule), ", "));
    text += wrapped(rule.summary) + '\n' + wrapped(rule.explanation);
    if (!rule.enabled) text += fmt::format("\nOff by default: turn it on with --enable {}.\n", rule.id);
    if (rule.live_only) text += "\nChecked in live runs only: a capture lacks the facts that it needs.\n";
    text += fmt::format("\nWrong:\n{}\nRight:\n{}\n", indented(rule.wrong), indented(rule.right));
    text += wrapped(fmt::format("Fix: {}", rule.fix));
    for (const Advice& advice : cases_of(*found))
        text += indented(wrapped(fmt::format("{}: {}", advice.when, advice.fix), page_width - indent));
    text += fmt::format("Source: {}\n", rule.source);
    write_to(Stream::out, text);
    return exit_clean;
}

}  // namespace sharecheck
