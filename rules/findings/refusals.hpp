// The context creations that the driver has refused a thread, until the thread shows what it makes of them.
//
// Libraries ask for a context, are refused, and ask for another. If the thread gets one, the findings of its refused
// attempts become notes. If it first uses the null result, or never gets one, they stand. It belongs to the thread.
#pragma once

#include <map>

#include "rules/sink.hpp"

namespace sharecheck {

class RefusedCreations {
public:
    void add(Ticket ticket) { ++undecided_[ticket]; }

    // For a call that has a null context to work with. Returns true when the latest creation is the cause, so that
    // the call needs no finding of its own.
    bool explain_null_context() {
        used_ = used_ || latest_had_error;
        return latest_had_error;
    }

    // These call the Sink, so the process's lock may not be held.
    void forgive(Sink& sink);
    void uphold(Sink& sink);
    void uphold_if_used(Sink& sink) {
        if (used_) uphold(sink);
    }

    // The thread's latest creation was refused with an error, and it has bound no context since.
    bool latest_had_error = false;

private:
    std::map<Ticket, std::uint64_t> undecided_;  // With the number of occurrences.
    bool used_ = false;
};

// What a forgiven finding becomes.
Violation as_forgiven(Violation violation);

}  // namespace sharecheck
