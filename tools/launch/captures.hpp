// The files of `run --capture`. Each process records to a part beside the file that was asked for.
#pragma once

#include <string>
#include <vector>

namespace sharecheck {

// What to tell apitrace; see capture_variable in layer/journal_format.hpp.
std::string capture_pattern(const std::string& path);
// Gives the parts their names, and returns those: `path`, then unused ones like app.1.trace, as apitrace numbers them.
std::vector<std::string> gather_captures(const std::string& path);

}  // namespace sharecheck
