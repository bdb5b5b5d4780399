// What a context learns of a program when it first runs it, from Facts and from the program's source.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

// In a set of arrays.
inline constexpr std::uint32_t position_array = 1U << VertexArrays::generic;

// Null when the driver cannot be asked now.
LearntProgram* learn(const GlCall& call, const Program& program);
// Leaves them unknown when the driver cannot be asked now.
void learn_units(const GlState& state, const Program& program, std::vector<ShaderAccess>& accesses,
                 std::optional<std::uint32_t>& revision);

}  // namespace sharecheck
