// What a program would give if each step were complete before the next began. It is worked out on the CPU.
#pragma once

#include "tests/zink/program.hpp"

namespace zink {

struct InOrderResult {
    Images images{};
    // The objects that each pixel's value has passed through, its own included. A pixel can be wrong only if one of
    // these was handed over wrongly.
    std::array<std::array<ObjectSet, pixel_count>, object_count> origins{};
};

InOrderResult run_in_order(const Program& program);

}  // namespace zink
