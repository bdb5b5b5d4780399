// What the doctor needs to know of this machine and its user. Each operating system has its own implementation.
#pragma once

#include <string>
#include <vector>

namespace sharecheck::doctor {

// A line of the text for a bug report.
struct MachineFact {
    std::string label, value;
};
std::vector<MachineFact> describe_machine();

// What must stay out of that text. Any of the strings may be empty.
struct Identity {
    std::vector<std::string> homes, user_names;
};
Identity find_identity();

}  // namespace sharecheck::doctor
