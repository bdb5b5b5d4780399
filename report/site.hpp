// Where in the program a finding lies, in terms that outlast a rebuild.
#pragma once

#include <string>
#include <string_view>

#include "rules/record.hpp"

namespace sharecheck {

// The last part of a path of either system.
std::string_view file_name_of(std::string_view path);
// As Windows compares paths: in lower case, and with one kind of slash.
std::string folded_path(std::string path);

// The first frame with source that is not a system's, else the first frame; null for an empty stack.
const Frame* blamed_frame(const Stack& stack);
// A finding that has no stack, such as one at exit, is blamed on its first related call that has one.
const Stack& blamed_stack(const Violation& violation);
const Frame* blamed_frame(const Violation& violation);
// The frame that is the same on each run. A GL call is counted by its return address, so where that lies in code
// without source, the frames beyond it are only those of the first caller to get there.
const Frame* identifying_frame(const Violation& violation);

// Equal for the findings that come from one site, in any process.
std::string site_key(const Violation& violation);

// Without parameters, template arguments, lambda numbers and the suffixes of optimised clones.
std::string stable_function(std::string_view function);
// Without the version after ".so".
std::string_view stable_module(std::string_view module);

// Sixteen hex digits, from the rule, the call, and the blamed function and file name (or else module).
std::string fingerprint_of(const Violation& violation);

}  // namespace sharecheck
