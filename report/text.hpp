// Findings as the terminal shows them. Control characters in the program's strings are escaped.
#pragma once

#include <string>

#include "report/report.hpp"

namespace sharecheck {

struct TextStyle {
    bool colour = false;
    std::string process;  // Names the process or capture, where more than one could be meant.
};

// Ends with an empty line.
std::string to_text(const Violation& violation, const TextStyle& style);
// What could not be checked, unused suppressions, and last the line with the totals.
std::string summary_text(const Report& report, const TextStyle& style);

// The parts that other formats share with the terminal. Each is one printable line.
std::string headline(const Violation& violation);  // The call and the message.
std::string headline(const Related& related);
std::string label_of(const ThreadName& thread);
std::string label_of(const Process& process);
// How the program of a run ended, or nothing if its status was 0.
std::optional<std::string> program_failure(const Report& report);
std::string counted(std::uint64_t number, std::string_view noun);  // "1 thread", "2 processes"

}  // namespace sharecheck
