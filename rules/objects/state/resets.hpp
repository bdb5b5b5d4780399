// Graphics resets, which lose a whole share group. For the thread that has the context current.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

void report_lost(GlCall call);
inline void check_not_lost(const GlCall& call) {
    if (call.state.group->lost) [[unlikely]]
        report_lost(call);
}
void note_reset_status(const GlCall& call, Word status);

}  // namespace sharecheck
