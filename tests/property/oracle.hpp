// What docs/objects.md and the specification say of each step, worked out with none of the product's code.
#pragma once

#include "tests/property/program.hpp"
#include "tests/property/verdict.hpp"

namespace property {

// How far the earlier access has come, as the later one's context sees it.
enum class Stage : std::uint8_t { unflushed, flushed, complete };

struct Hazard {
    Verdict verdict;
    std::size_t earlier = 0;  // The step that it races with, or the fence that it waits for.
    Stage stage = Stage::unflushed;
};

// Every pair of accesses that the verdict table has a rule for, in the order of the later one. None is left out.
std::vector<Hazard> ask_oracle(const Program& program);

}  // namespace property
