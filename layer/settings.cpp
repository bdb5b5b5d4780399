#include "layer/settings.hpp"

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

}  // namespace

Settings read_settings() {
    platform::enter_process();
    // Each command drops the findings of the rules that only another has asked for.
    std::optional<RuleSet> asked;
    for (const Membership& session : memberships()) {
        if (!session.control) continue;
        RuleSet& rules = asked ? *asked : asked.emplace();
        for (std::size_t rule = 0; rule < rule_count; ++rule)
            if (session.control->enabled[rule]) rules.set(rule);
    }
    if (asked) return {.rules = *asked};
    Settings settings;
    switch_rules(settings.rules, "SHARECHECK_ENABLE", true);
    switch_rules(settings.rules, "SHARECHECK_DISABLE", false);
    if (platform::environment("SHARECHECK_BREAK") == "1") settings.stop = session::Stop::trap;
    if (platform::environment("SHARECHECK_ABORT") == "1") settings.stop = session::Stop::abort;
    return settings;
}

}  // namespace sharecheck
