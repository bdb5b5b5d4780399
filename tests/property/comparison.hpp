// Holds the product's findings against the oracle's hazards. A difference throws, with the program in its message.
#pragma once

#include "tests/property/oracle.hpp"
#include "tests/property/product.hpp"

namespace property {

struct Answers {
    std::vector<Hazard> hazards;
    std::vector<Reported> findings;
};

[[noreturn]] void fail(const Program& program, const std::string& problem, const Verdict& verdict);

// Each finding is one of the hazards, and a hazard is left out only because one mistake gets one finding.
Answers compare(const Program& program);

// For a program that overflows the history, whose merged ranges are only possible: each error is one of the hazards,
// and each step with a hazard gets a finding. So only the last step may have hazards.
Answers compare_after_merging(const Program& program);

}  // namespace property
