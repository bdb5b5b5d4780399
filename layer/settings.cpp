#include "layer/settings.hpp"

#include "layer/platform.hpp"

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
    Settings settings{.session = platform::environment(journal::session_variable)};
    if (!settings.session.empty()) {
        const std::string path = settings.session + "/" + journal::control_file;
        settings.control = static_cast<journal::Control*>(
            platform::map_file(path, platform::Mapping::existing, 0, sizeof(journal::Control)));
        // The findings then go to stderr, and the command must not take their absence for a clean run.
        if (!settings.control) platform::make_folder(settings.session + "/" + journal::lost_marker);
    }
    if (settings.control) {
        for (std::size_t rule = 0; rule < rule_count; ++rule)
            settings.rules[rule] = settings.control->enabled[rule] != 0;
        settings.stop = settings.control->stop;
        return settings;
    }
    switch_rules(settings.rules, "SHARECHECK_ENABLE", true);
    switch_rules(settings.rules, "SHARECHECK_DISABLE", false);
    if (platform::environment("SHARECHECK_BREAK") == "1") settings.stop = journal::Stop::trap;
    if (platform::environment("SHARECHECK_ABORT") == "1") settings.stop = journal::Stop::abort;
    return settings;
}

}  // namespace sharecheck
