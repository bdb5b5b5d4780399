// Draws and dispatches: what they read and what they write. For the thread that has the context current.
#pragma once

#include "rules/objects/gl_state.hpp"

namespace sharecheck {

// What a draw takes its work from, beyond the programs and what they reach.
enum DrawSource : unsigned {
    immediate = 0,
    arrays = 1,
    elements = 2 | arrays,
    command_buffer = 4,
    compute = 8,
    first_vertex = 16,
    count_buffer = 32
};

void draw(const GlCall& call, unsigned sources, const Region& arguments = {});
// These do nothing when a count is 0.
inline void draw_if(const GlCall& call, bool any, unsigned sources, const Region& arguments = {}) {
    if (any) draw(call, sources, arguments);
}
void draw_arrays(const GlCall& call, Word first, Word count, Word instances, Word base_instance);
void draw_elements(const GlCall& call, Word count, Word type, Word offset, Word instances);
// When the driver returns: looks for a change that another context made in the meantime.
void end_draw(const GlCall& call);
void begin_primitive(const GlCall& call);
void end_primitive(const GlCall& call);
// glGetError returns 0 between glBegin and glEnd, so any other result shows that the last glBegin has failed.
inline void note_error(const GlCall& call, Word error) {
    if (error) call.state.inside_begin.reset();
}

}  // namespace sharecheck
