// Turns random choices into programs.
#pragma once

#include "tests/property/random_steps.hpp"

namespace property {

struct Cast {
    int contexts = 2, threads = 2;
};

using Generator = Program(Cast cast, const std::vector<Choice>& choices);

// Orders the accesses that conflict, in one of the ways that the specifications allow, with unrelated steps in between.
Program synchronised_program(Cast cast, const std::vector<Choice>& choices);
// Orders nothing, and leaves out each access that would conflict with one of another context.
Program disjoint_program(Cast cast, const std::vector<Choice>& choices);
Program arbitrary_program(Cast cast, const std::vector<Choice>& choices);
// Context 0 makes a small access to the object for each choice. It flushes now and then, and completes nothing.
Program scattered_program(Cast cast, const std::vector<Choice>& choices, int object);

// Adds the first step of a context that the program has not used.
Program followed_by(Program program, Cast cast, const Step& step);

}  // namespace property
