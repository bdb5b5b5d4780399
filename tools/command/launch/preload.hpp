// The environment that puts the layer, and apitrace if asked for, into a Linux program and its children.
#pragma once

#include <map>

#include "tools/command/launch/session.hpp"
#include "tools/command/subcommands.hpp"

namespace sharecheck {

// Which of apitrace's tracers --capture uses: as --capture-api says, or else a guess.
Api choose_recorded_api(const RunOptions& options, const std::string& binary);

// Tells the session where the layer for each processor is. Throws UsageError if the command's own is missing.
void find_layers(const Session& session);

// The variables to set for a program of that processor. Throws UsageError.
std::map<std::string, std::string> preload_environment(const RunOptions& options, std::optional<Api> recorded,
                                                       session::Processor processor, const Session& session);

}  // namespace sharecheck
