// Findings as the terminal shows them. Control characters in the program's strings are escaped.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "report/report.hpp"

namespace sharecheck {

struct TextStyle {
    bool colour = false;
    std::string process;  // Names the process or capture, where more than one could be meant.
};

// One of the other calls that a finding's cause has led to. Its strings are printable.
struct BriefCall {
    std::string call, function, location, remarks;
};
BriefCall brief_call(const Violation& violation);

inline constexpr std::size_t most_listed_calls = 10;
// "and 3 more", or nothing if all fit in a list.
std::string unlisted_calls(std::size_t calls);

struct CallList {
    std::vector<BriefCall> calls;
    std::string rest;  // Stands for those that are left out.
};
CallList list_of(const std::vector<const Violation*>& violations);

// Ends with an empty line. `others` have the same cause.
std::string to_text(const Violation& violation, const TextStyle& style,
                    const std::vector<const Violation*>& others = {});
// For calls whose cause has been printed earlier, as the finding of this short name.
std::string later_calls_text(std::string_view name, const CallList& list, const TextStyle& style);

// How many entries the new violations make, indexed by Severity.
using EntryCounts = std::array<std::uint64_t, 3>;
// What could not be checked, unused suppressions, and last the line with the totals.
std::string summary_text(const Report& report, const TextStyle& style, const EntryCounts& entries);
std::string summary_text(const Report& report, const TextStyle& style);

// The parts that other formats share with the terminal. Each is one printable line.
std::string headline(const Violation& violation);  // The call and the message.
std::string headline(const Related& related);
std::string short_name(const Violation& violation);  // "the dc-leak warning at view.cpp:12"
std::string label_of(const ThreadName& thread);
std::string label_of(const Process& process);
// How the program of a run ended, or nothing if its status was 0.
std::optional<std::string> program_failure(const Report& report);
std::string counted(std::uint64_t number, std::string_view noun);  // "1 thread", "2 processes"

}  // namespace sharecheck
