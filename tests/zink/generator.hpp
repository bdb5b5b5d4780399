// Makes a small random program from a seed, the same on every machine.
#pragma once

#include "tests/zink/program.hpp"

namespace zink {

// Of every four seeds, one is synchronised, two spoil a single hand-over, and one spoils each hand-over at a toss.
// No program waits for a fence that has not been flushed, so none can hang.
Program generate(unsigned seed);

}  // namespace zink
