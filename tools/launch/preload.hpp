// The environment that puts the layer, and apitrace if asked for, into a Linux program and its children.
#pragma once

#include <map>

#include "tools/command/subcommands.hpp"
#include "tools/launch/session.hpp"

namespace sharecheck {

// Which of apitrace's tracers --capture uses: as --capture-api says, or else a guess.
Api choose_recorded_api(const RunOptions& options, const std::string& binary);

// The variables to set. Throws UsageError.
std::map<std::string, std::string> preload_environment(const RunOptions& options, std::optional<Api> recorded,
                                                       const Session& session);

}  // namespace sharecheck
