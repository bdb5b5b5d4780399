// How the layer is to behave: from the sessions of `sharecheck run`, or else from environment variables. Read once.
#pragma once

#include "rules/contexts/checker.hpp"
#include "session/control.hpp"

namespace sharecheck {

struct Settings {
    RuleSet rules = default_rules();
    session::Stop stop = session::Stop::never;  // Without a session.
    std::uint32_t stack_depth = session::default_stack_depth;
    session::Provocations provocations;
};

Settings read_settings();

}  // namespace sharecheck
