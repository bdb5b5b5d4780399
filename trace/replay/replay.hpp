// Checks one capture: feeds its calls to the model that the live layer uses. Replays share nothing, so any number may
// run at once.
#pragma once

#include "rules/contexts/checker.hpp"
#include "trace/ending.hpp"
#include "trace/source.hpp"

namespace sharecheck::trace {

// What the user has said of the capture.
enum class Trimmed : std::uint8_t { unknown, yes, no };

struct Replayed {
    std::string process_name;
    Ending ending;
    std::vector<Violation> violations;
    std::vector<std::string> unchecked;  // What this capture left unknown, beyond what all captures do.
    bool complete = true;                // False when findings were left out.
    bool trimmed = false;                // It was checked as one from which any call may be missing.
    Census census;
    std::vector<ThreadName> thread_names;
    std::vector<sharecheck::Event> timeline;
    std::uint64_t events_dropped = 0;
};

// Bad input never throws: `ending` says why the calls ended.
Replayed replay(Source& source, RuleSet rules, Trimmed trimmed = Trimmed::unknown);

// Whether a trimmed capture can break this rule only in a call that the driver refused.
bool needs_every_call(Rule rule);

}  // namespace sharecheck::trace
