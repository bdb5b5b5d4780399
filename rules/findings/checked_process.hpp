// What every check of one process has in common: the lock, the rules that are on, where findings go, and the names
// that they give to threads and contexts. The lock guards what is not marked Shared.
#pragma once

#include <bitset>
#include <map>
#include <mutex>

#include "rules/facts.hpp"
#include "rules/findings/causes.hpp"
#include "rules/shared.hpp"
#include "rules/sink.hpp"

namespace sharecheck {

using RuleSet = std::bitset<rule_count>;
RuleSet default_rules();

class CheckedProcess {
public:
    CheckedProcess(Sink& sink, Facts& facts, RuleSet rules)
        : sees_whole_process(facts.sees_whole_process()), sink_(sink), facts_(facts), rules_(rules) {}

    // These need no lock. The first is for the calling thread's present call, and must not have the lock.
    Site site(ThreadId thread, std::uint64_t where, Function function) const {
        return {sink_.pin(where), moment, thread, function};
    }
    bool enabled(Rule rule) const { return rules_[number(rule)]; }
    Sink& sink() const { return sink_; }
    Facts& facts() const { return facts_; }

    void name_thread(ThreadId id, std::string name);
    ThreadName thread_name(ThreadId id) const;
    // From now on the object rules are off: calls that we did not see may have created or synchronised anything.
    void missed_calls(const std::string& reason);

    // Never held across a call to the driver, to Facts or to Sink::add.
    std::mutex lock;
    const bool sees_whole_process;
    Shared<Moment> moment;
    Shared<bool> has_missed_calls;
    Census census;
    std::optional<Api> last_api;
    std::map<ContextId, std::string> context_labels;
    Causes causes;

private:
    Sink& sink_;
    Facts& facts_;
    RuleSet rules_;
    std::map<ThreadId, std::string> thread_names_;
};

}  // namespace sharecheck
