// Sends a program's GLX and GL calls through the call tables and the rules, with no driver behind them.
#pragma once

#include "tests/property/program.hpp"
#include "tests/property/verdict.hpp"

namespace property {

struct Reported {
    Verdict verdict;
    std::vector<std::size_t> cited;  // The steps that the finding gives as related calls.
};

std::vector<Reported> ask_product(const Program& program);

}  // namespace property
