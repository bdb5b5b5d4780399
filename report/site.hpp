// Where in the program a finding lies, in terms that outlast a rebuild.
#pragma once

#include <string>
#include <string_view>

#include "report/frame_roles.hpp"

namespace sharecheck {

// The last part of a path of either system.
std::string_view file_name_of(std::string_view path);
// As Windows compares paths: in lower case, and with one kind of slash.
std::string folded_path(std::string path);

// The first of the program's own frames, else the first of a script that is no binding, else the first frame. Null
// for an empty stack.
const Frame* blamed_frame(const Stack& stack);
// A finding that has no stack, such as one at exit, is blamed on its first related call that has one.
const Stack& blamed_stack(const Violation& violation);
const Frame* blamed_frame(const Violation& violation);
// The frame that fingerprints and generated suppressions name: the blamed one, but for a GL call that a native
// library with no source makes. The frames beyond that library may differ from run to run.
const Frame* identifying_frame(const Violation& violation);

// What tells one site from another, innermost first: the program's nearest frame and a few of its callers, up to the
// event loop and without recursion. For a call that a toolkit makes from its event loop, the toolkit's frames.
std::vector<const Frame*> site_frames(const Stack& stack);
// Equal for the findings of one rule at one site, in any process. Empty when the stack does not tell.
std::string site_position(const Violation& violation);
// The same, for one severity.
std::string site_key(const Violation& violation);
// Its line, or else its offset. Shards may be built in different folders, and one source file may be linked into many
// programs, so neither is part of it.
std::string position_of(const Frame& frame);

// Without parameters, template arguments, lambda numbers and the suffixes of optimised clones.
std::string stable_function(std::string_view function);
// The same in the frame's own language.
std::string stable_name(const Frame& frame);
// Without the version after ".so".
std::string_view stable_module(std::string_view module);

}  // namespace sharecheck
