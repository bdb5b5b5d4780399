// How the layer is to behave: from the session of `sharecheck run`, or else from environment variables. Read once.
#pragma once

#include <string>

#include "layer/journal_format.hpp"
#include "rules/checker.hpp"

namespace sharecheck {

struct Settings {
    std::string session;
    journal::Control* control = nullptr;  // Null without a session.
    RuleSet rules = default_rules();
    journal::Stop stop = journal::Stop::never;
};

Settings read_settings();

}  // namespace sharecheck
