// Writing a report so that an earlier one of that name cannot pass for it, even where that one cannot be replaced.
#pragma once

#include <string>

#include "report/content.hpp"

namespace sharecheck {

// True when the file could pass for a result of ours, in any format.
bool holds_report(const std::string& path);

// Replaces the file. An earlier report that cannot be replaced is written over, and if that fails too, the content is
// left in successor_of(path). Throws std::system_error unless `path` has the content.
void replace_report(const std::string& path, const Content& content);

// While this file exists, the report at `path` is stale.
inline std::string successor_of(const std::string& path) { return path + ".newer"; }

}  // namespace sharecheck
