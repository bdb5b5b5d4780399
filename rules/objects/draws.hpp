// Draws and dispatches: what they read and what they write. For the thread that has the context current.
#pragma once

#include "rules/objects/gl_state.hpp"

namespace sharecheck {

// What a draw takes its work from, beyond the programs and what they reach. A name that a parameter in gl.xml
// has, such as `indirect`, would stand for that parameter in calls/gl.txt.
enum DrawSource : unsigned { immediate = 0, arrays = 1, elements = 2 | arrays, command_buffer = 4, compute = 8 };

void draw(const GlCall& call, unsigned sources);
// When the driver returns: looks for a change that another context made in the meantime.
void end_draw(const GlCall& call);
void begin_primitive(const GlCall& call);
void end_primitive(const GlCall& call);
// glGetError returns 0 between glBegin and glEnd, so any other result shows that the last glBegin has failed.
inline void note_error(const GlCall& call, Word error) {
    if (error) call.state.inside_begin.reset();
}

}  // namespace sharecheck
