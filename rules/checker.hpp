// The model of one process, its lock, and what happens to threads and to the process itself.
// Calls enter through WindowCall and GlCall. Any thread may use a Checker, each with its own Thread.
#pragma once

#include <bitset>
#include <mutex>

#include "rules/model.hpp"

namespace sharecheck {

using RuleSet = std::bitset<rule_count>;
RuleSet default_rules();

class Checker {
public:
    Checker(Sink& sink, Facts& facts, RuleSet rules);

    // The gate must outlive the Thread, which lasts until end_thread.
    Thread& start_thread(ThreadId id, Gate& gate, bool is_main);
    // Counts the thread as one that uses GL, and asks for its present name.
    void meet(Thread& thread);
    void end_thread(Thread& thread);

    // Checks a GL call that found its gate closed. Returns the state that it works on, if there is one to follow.
    // `target` is the driver's entry point, where known.
    GlState* enter_closed_gate(Thread& thread, std::uint64_t where, Function function, Word target = 0);

    // In the child of a fork, where `survivor` is the only thread. It is null if that thread never used GL.
    void forked(Thread* survivor);
    // Reports what was never freed.
    void end_process();

    void label_context(ContextHandle handle, const std::string& label);
    // See Model::missed_calls.
    void missed_calls(const std::string& reason);

    Site site(const Thread& thread, std::uint64_t where, Function function) const {
        return {where, model.moment, thread.id, function};
    }
    bool enabled(Rule rule) const { return rules_[number(rule)]; }
    Sink& sink() const { return model.sink(); }
    Facts& facts() const { return facts_; }

    // Never held across a call to the driver, to Facts or to Sink::add.
    std::mutex lock;
    Model model;

private:
    Facts& facts_;
    RuleSet rules_;
};

}  // namespace sharecheck
