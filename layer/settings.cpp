#include "layer/settings.hpp"

#include <charconv>

#include "layer/platform.hpp"
#include "layer/sessions.hpp"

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
            platform::write_stderr("sharecheck: " + std::string(variable) + " names the unknown rule '" + id + "'\n");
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
    if (asked) return {.rules = *asked, .stack_depth = deepest};
    Settings settings{.stack_depth = stack_depth_of("SHARECHECK_STACK_DEPTH")};
    switch_rules(settings.rules, "SHARECHECK_ENABLE", true);
    switch_rules(settings.rules, "SHARECHECK_DISABLE", false);
    if (platform::environment("SHARECHECK_BREAK") == "1") settings.stop = session::Stop::trap;
    if (platform::environment("SHARECHECK_ABORT") == "1") settings.stop = session::Stop::abort;
    return settings;
}

}  // namespace sharecheck
