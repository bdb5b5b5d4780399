// The files of `run --capture`. Each process records to a part beside the file that was asked for.
#pragma once

#include <string>
#include <vector>

#include "report/report.hpp"

namespace sharecheck {

// What to tell apitrace; see capture_variable in session/variables.hpp.
std::string capture_pattern(const std::string& path);
// Once the program runs. If it records nothing, or we are killed, an earlier capture must not pass for its own.
void remove_earlier_capture(const std::string& path);
// Gives the parts their names, and returns those: `path`, then unused ones like app.1.trace, as apitrace numbers them.
std::vector<std::string> gather_captures(const std::string& path);
// Says in the report what the live check saw and apitrace did not.
void list_unrecorded(const std::string& path, bool has_files, std::optional<Api> recorded, Report& report);

}  // namespace sharecheck
