// Names a finding in a way that outlasts a rebuild, and a release. Pure functions.
#pragma once

#include "rules/record.hpp"

namespace sharecheck {

// The finding as release 0.1.0 would have described it: with native frames alone, and its names for them.
// That release's baselines, suppressions and fingerprints are compared with this.
Stack native_view(Stack stack);
Violation native_view(Violation violation);

// Sixteen hex digits, from the rule, the call, and the identifying frame's function and file name (or else module).
std::string fingerprint_of(const Violation& violation);
// The same, with the functions of the whole site.
std::string site_fingerprint_of(const Violation& violation);

}  // namespace sharecheck
