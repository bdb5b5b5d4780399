// OpenGL 4.6, sections 4.1.2 and 5.3, as a search through a graph of events. It keeps no clocks and no summaries.
#pragma once

#include "tests/property/program.hpp"

namespace property {

// Each step is two events: the call on the host, and the command's execution on the GPU. Steps go by their index.
class Events {
public:
    explicit Events(const Program& program);

    // For each step, whether its execution is sure to precede this step's execution, or this step's call.
    std::vector<bool> complete_at_execution(std::size_t step) const { return executed_before(executed(step)); }
    std::vector<bool> complete_at_call(std::size_t step) const { return executed_before(called(step)); }

    bool flushed_between(std::size_t command, std::size_t end) const;
    std::size_t fence_of(std::size_t wait) const;

private:
    static std::size_t called(std::size_t step) { return 2 * step; }
    static std::size_t executed(std::size_t step) { return 2 * step + 1; }

    std::vector<bool> executed_before(std::size_t last_event) const;

    const Program& program_;
    std::vector<std::vector<std::size_t>> earlier_;  // For each event, those that directly precede it.
};

}  // namespace property
