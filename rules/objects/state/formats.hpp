// What GL's formats and types say of sizes. Pure functions, which give 0 for a value that they do not know.
#pragma once

#include "rules/objects/state/images.hpp"

namespace sharecheck {

// Of one vertex in an array. `components` may be GL_BGRA.
unsigned attribute_size(Word components, Word type);
// Of one pixel in the program's memory or in a pixel buffer.
unsigned pixel_size(Word format, Word type);
inline unsigned index_size(Word type) { return attribute_size(1, type); }

Texels texels_of(Word internal_format);

}  // namespace sharecheck
