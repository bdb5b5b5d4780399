// Where a live process puts what it finds. LiveSink calls it under its own lock.
#pragma once

#include <memory>

#include "layer/journal_format.hpp"
#include "rules/sink.hpp"

namespace sharecheck {

class Output {
public:
    virtual ~Output() = default;

    // Null when the finding could not be kept. The Tally is never freed.
    virtual journal::Tally* add(const Violation& violation, bool certain, bool answered) = 0;
    // The driver has answered for the first time, or differently.
    virtual void changed(journal::Tally& tally) = 0;
    virtual void event(const Event& event) = 0;
    virtual void census(const Census& census) = 0;
    virtual void thread_named(const ThreadName& thread) = 0;
    virtual void unchecked(const std::string& reason) = 0;
    virtual void lost() = 0;
    virtual void process_ends() = 0;
};

// Under `sharecheck run`.
std::unique_ptr<Output> make_journal(const std::string& session, journal::Control& control);
// Without the command: prints to stderr, and keeps SHARECHECK_REPORT up to date.
std::unique_ptr<Output> make_standalone();

void start_tally(journal::Tally& tally, const Violation& violation, bool certain, bool answered);

}  // namespace sharecheck
