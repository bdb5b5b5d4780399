// Bindings such as PyOpenGL and pyglet call glGetError after each GL call. Where that call has broken a rule, their
// glGetError breaks it again, and is no second mistake. LiveSink uses this under its lock.
#pragma once

#include <set>

#include "rules/record.hpp"

namespace sharecheck {

class ErrorChecks {
public:
    // Takes each new finding. True for a binding's glGetError on a script's line that has had a finding of the same
    // rule.
    bool follows_a_finding(const Violation& violation);

private:
    std::set<std::string> lines_;
};

}  // namespace sharecheck
