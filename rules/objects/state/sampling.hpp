// The texels and the parameters that a shader or fixed function touches through a texture.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/command.hpp"

namespace sharecheck {

void sample(Command& command, unsigned unit, Texture& texture, Certainty certainty, Levels levels);
// `range` is in the texture's own levels and layers.
void touch_texels(Command& command, Texture& texture, const Region& range, Certainty certainty, Mode mode);

}  // namespace sharecheck
