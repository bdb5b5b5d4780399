// What a draw's shaders, or fixed function in their place, read and write through textures, images and blocks.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/command.hpp"

namespace sharecheck {

// Without `reads`, only what the shaders write is described.
void run_shaders(Command& command, bool computes, bool reads);
// By the vertex stage.
ArraysRead arrays_read(const GlCall& call);

}  // namespace sharecheck
