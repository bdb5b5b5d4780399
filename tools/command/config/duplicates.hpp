// Decides when findings, of one process or of several, are the same finding.
#pragma once

#include <string>
#include <vector>

#include "report/report.hpp"

namespace sharecheck {

// A key for each violation, equal for those that come from one call site. Keys compare only within one report.
std::vector<std::string> site_keys(const std::vector<Violation>& violations, const std::vector<Process>& processes);

// Folds violations that have the same rule, severity and site into the first of them, and adds up their counts.
void merge_duplicates(Report& report);

}  // namespace sharecheck
