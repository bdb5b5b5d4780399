// Refuses, before anything runs, an output file that cannot be written or whose writing would destroy another file.
#pragma once

#include "tools/command/command_line.hpp"

namespace sharecheck {

// Also creates an output's folder, if that lies in one that exists. Throws UsageError or std::system_error.
void check_output_paths(const CommandLine& line);
// The JSON report alone may take the place of a file that it is made from.
bool report_is_input(const CommandLine& line);

}  // namespace sharecheck
