// The forms that a report takes besides JSON and the terminal, one source file each.
#pragma once

#include <optional>
#include <string>

#include "report/content.hpp"
#include "report/report.hpp"
#include "tools/command/writers/source_root.hpp"

namespace sharecheck {

inline bool fails_gate(const Violation& violation, std::optional<Severity> fail_on) {
    return is_new(violation) && fail_on && violation.severity >= *fail_on;
}

// Null when the report does not list it.
inline const Process* process_of(const Report& report, const Violation& violation) {
    return violation.process < report.processes.size() ? &report.processes[violation.process] : nullptr;
}

// The report's causes have been linked.
std::string to_sarif(const Report& report, const SourceRoot& root);
std::string to_junit(const Report& report, const SourceRoot& root, std::optional<Severity> fail_on);
std::string to_github_annotations(const Report& report, const SourceRoot& root);
std::string to_html(const Report& report, const SourceRoot& root);
void write_timeline(const Report& report, const TakePiece& take);

}  // namespace sharecheck
