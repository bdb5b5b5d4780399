// Adding steps to the display list that a context is compiling. For the thread that has the context current.
// Each function returns true when the call is not to be executed now.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

// Keeps the making of a std::function out of the ordinary call, which would otherwise put its arguments in memory.
template <class Step>
[[gnu::noinline, gnu::cold]] bool record_step(const GlCall& call, Step step) {
    ListState::Compilation& compiling = *call.state.lists.compiling;
    compiling.steps.emplace_back(std::move(step));
    compiling.last_draw = nullptr;
    return !compiling.execute;
}

// Like draws with nothing between them are one step.
inline bool record_draw(const GlCall& call, void (*step)(const GlCall&)) {
    ListState::Compilation& compiling = *call.state.lists.compiling;
    if (compiling.last_draw != step) record_step(call, step);
    compiling.last_draw = step;
    return !compiling.execute;
}

inline bool record_inside_begin(const GlCall& call, bool inside) {
    call.state.lists.compiling->ends_inside_begin = inside;
    return !call.state.lists.compiling->execute;
}

}  // namespace sharecheck
