// The doctor's words. Whatever a driver or the system has said is made safe to print. Pure functions.
#pragma once

#include "tools/command/doctor/examination.hpp"
#include "tools/command/doctor/machine.hpp"

namespace sharecheck::doctor {

// For the user, with what to try.
std::string examination_text(const Examination& examination);

// For anyone: it names neither the user nor their home folder.
std::string bug_report_text(const std::vector<MachineFact>& machine, const std::vector<Examination>& examinations,
                            const Identity& identity);

// A home folder becomes "~", and a user's name "USER".
std::string without_identity(std::string text, const Identity& identity);

}  // namespace sharecheck::doctor
