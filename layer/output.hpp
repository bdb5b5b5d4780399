// Where a live process puts what it finds. LiveSink calls it under its own lock, except for stop_for.
#pragma once

#include <memory>

#include "layer/sessions.hpp"
#include "layer/settings.hpp"
#include "rules/sink.hpp"

namespace sharecheck {

class Output {
public:
    virtual ~Output() = default;

    // Null when the finding could not be kept. The Tally is never freed.
    virtual journal::Tally* add(const Violation& violation, Standing standing, bool answered) = 0;
    // The driver has answered for the first time, or differently, or the finding has become certain.
    virtual void changed(journal::Tally& tally) = 0;
    // What --break or --abort asks for a finding that has become certain.
    virtual session::Stop stop_for(journal::Tally& tally, Severity severity) = 0;
    virtual void event(const Event& event) = 0;
    virtual void census(const Census& census) = 0;
    virtual void thread_named(const ThreadName& thread) = 0;
    virtual void unchecked(const std::string& reason) = 0;
    virtual void lost() = 0;
    virtual void process_ends() = 0;
};

// Under `sharecheck run`. Null when it cannot be made, which the session is told.
std::unique_ptr<Output> make_journal(const Membership& session, const Settings& settings);
// Without the command: prints to stderr, and keeps SHARECHECK_REPORT up to date.
std::unique_ptr<Output> make_standalone(const Settings& settings);
// As a GL program starts without the command. If it ends before its first GL call, the report of an earlier run must
// not pass for its own.
void retire_earlier_report();

void start_tally(journal::Tally& tally, const Violation& violation, Standing standing, bool answered);

}  // namespace sharecheck
