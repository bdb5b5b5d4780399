// The model of one process, its lock, and what happens to threads and to the process itself.
// Calls enter through WindowCall and GlCall. Any thread may use a Checker, each with its own Thread.
#pragma once

#include "rules/contexts/model.hpp"

namespace sharecheck {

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
    // See CheckedProcess::missed_calls.
    void missed_calls(const std::string& reason);

    Site site(const Thread& thread, std::uint64_t where, Function function) const {
        return model.site(thread.id, where, function);
    }
    Sink& sink() const { return model.sink(); }
    Facts& facts() const { return model.facts(); }

    Model model;
    std::mutex& lock = model.lock;
};

}  // namespace sharecheck
