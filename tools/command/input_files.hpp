// Turns the operands of `report` and `replay`, which may name folders, into the files to read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/command/review.hpp"

namespace sharecheck {

struct InputKind {
    std::string_view name;  // As in "FOLDER holds no .json report".
    bool (*matches)(std::string_view file_name);
};

struct InputFiles {
    std::vector<std::string> files;
    std::vector<std::string> passed_over;  // What else the folders hold, including links to other folders.
};

// A folder stands for the files of that kind at any depth under it, sorted by path, without the command's own outputs
// and baseline. A file that is named twice is listed once. Throws UsageError for a folder that holds none.
InputFiles list_inputs(const std::vector<std::string>& operands, const InputKind& kind, const ReviewOptions& options);

}  // namespace sharecheck
