// Checks one capture: feeds its calls to the model that the live layer uses. Replays share nothing, so any number may
// run at once.
#pragma once

#include "rules/contexts/checker.hpp"
#include "trace/ending.hpp"
#include "trace/source.hpp"

namespace sharecheck::trace {

struct Replayed {
    std::string process_name;
    Ending ending;
    std::vector<Violation> violations;
    std::vector<std::string> unchecked;  // What this capture left unknown, beyond what all captures do.
    bool complete = true;                // False when findings were left out.
    Census census;
    std::vector<ThreadName> thread_names;
    std::vector<sharecheck::Event> timeline;
    std::uint64_t events_dropped = 0;
};

// Bad input never throws: `ending` says why the calls ended.
Replayed replay(Source& source, RuleSet rules);

}  // namespace sharecheck::trace
