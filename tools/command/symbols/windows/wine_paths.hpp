// Finds the file that a Windows program under Wine knew by a drive letter. Any thread may call it.
#pragma once

#include <string>
#include <vector>

namespace sharecheck {

// The paths on this system that it may stand for, the likeliest first. On Windows that is the path itself.
std::vector<std::string> local_paths_of(const std::string& windows_path);

}  // namespace sharecheck
