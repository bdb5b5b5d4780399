// Where the user lets us look for modules and their debug files. Plain data.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sharecheck {

struct SymbolOptions {
    std::vector<std::string> debug_dirs;
    // The saved reports, or folders of them. A module from another machine may have been copied along.
    std::vector<std::string> reports;
    // The servers to ask. An empty list stands for those of DEBUGINFOD_URLS; without a list none is asked.
    std::optional<std::vector<std::string>> debuginfod;
};

}  // namespace sharecheck
