#include "rules/findings/checked_process.hpp"

namespace sharecheck {

RuleSet default_rules() {
    RuleSet rules;
    for (std::size_t index = 0; index < rule_count; ++index) rules[index] = catalogue()[index].enabled;
    return rules;
}

void CheckedProcess::name_thread(ThreadId id, std::string name) {
    std::string& known = thread_names_[id];
    if (known == name) return;
    known = std::move(name);
    sink_.thread_named({number(id), known});
}

ThreadName CheckedProcess::thread_name(ThreadId id) const {
    const auto found = thread_names_.find(id);
    return {number(id), found == thread_names_.end() ? "" : found->second};
}

void CheckedProcess::missed_calls(const std::string& reason) {
    sink_.unchecked(reason + ", so the object rules are off from there on");
    has_missed_calls = true;
}

}  // namespace sharecheck
