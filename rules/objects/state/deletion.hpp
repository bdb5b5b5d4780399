// Deleting objects. For the thread that has the context current.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

void delete_names(const GlCall& call, Kind kind, Names names);
void delete_name(const GlCall& call, Kind kind, Word name);
void delete_locked(const GlCall& call, Locked& locked, Kind kind, Word name);

// When the context itself is gone. It needs the process's lock.
void end_context(GlState& state, const Site& site);

}  // namespace sharecheck
