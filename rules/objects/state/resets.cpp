#include "rules/objects/state/resets.hpp"

namespace sharecheck {

void report_lost(GlCall call) {
    Locked locked(call);
    locked.report
        .add(Rule::use_after_reset, "{} is called in {} after its share group was lost to a reset (GL_CONTEXT_LOST)",
             call.function, call.state.context)
        .related("the reset was reported here", call.state.group->reset)
        .cause("the reset of {}", call.state.group->id);
}

void note_reset_status(const GlCall& call, Word status) {
    if (!status || call.state.group->lost) return;
    const Locked locked(call);
    call.state.group->reset = locked.site;
    call.state.group->lost = true;
}

}  // namespace sharecheck
