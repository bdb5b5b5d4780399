// A whole report: what was seen, what was found and what could not be checked. A plain value.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rules/record.hpp"

namespace sharecheck {

inline constexpr int report_schema = 1;
std::string_view tool_version();

// A live process that used GL, or a capture.
struct Process {
    std::string name;
    std::optional<std::uint32_t> pid;
    std::string capture;  // The file's path.
    std::uint64_t threads = 0, contexts = 0, share_groups = 0;
    bool names_overlap = false;   // Two share groups were handed the same name.
    bool distinct_names = false;  // It ran with --distinct-names.
    std::optional<std::uint32_t> shake_seed;
    std::vector<ThreadName> thread_names;
    std::vector<Event> timeline;
    std::uint64_t events_dropped = 0;
};

// Something that the run could not check.
struct Unchecked {
    std::string reason;              // Follows "not checked:", with no full stop.
    std::vector<std::string> rules;  // Empty when it concerns all rules.
    std::string process;             // Its name, when a whole process or the rest of its life went unchecked.
    bool operator==(const Unchecked&) const = default;
};

struct Report {
    std::vector<Process> processes;
    std::vector<Violation> violations;
    std::vector<Unchecked> unchecked;
    std::vector<std::string> unused_suppressions;
    // False when findings may be missing: the layer never loaded, a journal could not grow, a capture is corrupt.
    // Such a report never passes the gate. `unchecked` gives the cause.
    bool complete = true;
    std::optional<int> program_status;  // Under `run`.
};

inline bool is_new(const Violation& violation) { return !violation.suppressed && !violation.in_baseline; }

// Counts distinct violations, not repeats. A suppressed one counts only as suppressed.
struct Summary {
    std::uint64_t errors = 0, warnings = 0, notes = 0, suppressed = 0, in_baseline = 0;
    std::uint64_t processes = 0, threads = 0, contexts = 0, share_groups = 0;
    bool names_overlap = false, distinct_names = false;  // In any process.
    std::vector<std::uint32_t> shake_seeds;              // Merged reports may have several.
};
Summary summarise(const Report& report);

// By the program's status: a signal, or on Windows an exception.
bool program_crashed(const Report& report);
void mark_incomplete(Report& report, Unchecked cause);

// Adds `part`, keeping each violation tied to its process.
void append(Report& whole, Report part);

// Sets the source and fix from the catalogue where they are empty, and the fingerprint from the present stack.
void annotate(Violation& violation);

}  // namespace sharecheck
