// When the run began that a preloaded process is part of, without `sharecheck run`. Any thread.
#pragma once

#include <string>

namespace sharecheck {

// The run is this process and the line of its ancestors that were started with SHARECHECK_REPORT. An ancestor that
// cannot be looked into, such as sudo, ends the line.
bool was_written_in_this_run(const std::string& path);

}  // namespace sharecheck
