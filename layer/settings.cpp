#include "layer/settings.hpp"

#include <charconv>
#include <chrono>
#include <utility>

#include "layer/platform.hpp"
#include "layer/sessions.hpp"
#include "report/escape.hpp"

namespace sharecheck {
namespace {

void switch_rules(RuleSet& rules, const char* variable, bool on) {
    const std::string list = platform::environment(variable);
    for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
        end = std::min(list.find_first_of(", ", start), list.size());
        const std::string id = list.substr(start, end - start);
        if (const auto rule = find_rule(id))
            rules[number(*rule)] = on;
        else if (!id.empty())
            platform::write_stderr("sharecheck: " + std::string(variable) + " names the unknown rule '" +
                                   printable(id) + "'\n");
    }
}

std::uint32_t stack_depth_of(const char* variable) {
    const std::string text = platform::environment(variable);
    std::uint32_t depth = session::default_stack_depth;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), depth);
    if (text.empty() || (error == std::errc{} && !*end && depth <= session::largest_stack_depth)) return depth;
    platform::write_stderr("sharecheck: " + std::string(variable) + " must be a number from 0 to " +
                           std::to_string(session::largest_stack_depth) + ", and is ignored\n");
    return session::default_stack_depth;
}

// Whatever any session or the environment asks for. The innermost session that shakes gives the seed.
session::Provocations read_provocations() {
    const session::ProvocationVariables variables(platform::environment);
    for (const std::string& complaint : variables.complaints)
        platform::write_stderr("sharecheck: " + complaint + ", and is ignored\n");
    session::Provocations asked{.distinct_names = variables.distinct_names};
    for (const Membership& session : memberships()) {
        if (!session.control) continue;
        const session::Provocations& theirs = session.control->provocations;
        asked.distinct_names |= theirs.distinct_names;
        if (theirs.shake && !std::exchange(asked.shake, true)) asked.seed = theirs.seed;
    }
    if (variables.shake && !std::exchange(asked.shake, true)) {
        const auto now = std::chrono::steady_clock::now().time_since_epoch();
        asked.seed = variables.seed.value_or(static_cast<std::uint32_t>(now / std::chrono::microseconds(1)));
    }
    return asked;
}

}  // namespace

Settings read_settings() {
    platform::enter_process();
    // Each command drops the findings of the rules that only another has asked for.
    std::optional<RuleSet> asked;
    std::uint32_t deepest = 0;
    for (const Membership& session : memberships()) {
        if (!session.control) continue;
        deepest = std::clamp(session.control->stack_depth, deepest, session::largest_stack_depth);
        RuleSet& rules = asked ? *asked : asked.emplace();
        for (std::size_t rule = 0; rule < rule_count; ++rule)
            if (session.control->enabled[rule]) rules.set(rule);
    }
    if (asked) return {.rules = *asked, .stack_depth = deepest, .provocations = read_provocations()};
    Settings settings{.stack_depth = stack_depth_of("SHARECHECK_STACK_DEPTH"), .provocations = read_provocations()};
    switch_rules(settings.rules, "SHARECHECK_ENABLE", true);
    switch_rules(settings.rules, "SHARECHECK_DISABLE", false);
    if (platform::environment("SHARECHECK_BREAK") == "1") settings.stop = session::Stop::trap;
    if (platform::environment("SHARECHECK_ABORT") == "1") settings.stop = session::Stop::abort;
    return settings;
}

}  // namespace sharecheck
