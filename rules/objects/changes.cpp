#include "rules/objects/changes.hpp"

#include "rules/objects/names.hpp"

namespace sharecheck {
namespace {

const Lane& lane_for(const GlState& state, Stamp change) { return (*state.group->lanes)[lane_of(change)]; }

// A change that was used too early goes on to be flushed, and then complete. That is still the one mistake.
bool is_sequel(GlState& state, const Object& object, Stamp change, Rule rule) {
    constexpr std::size_t most = 4096;
    if (state.used_too_early.size() > most) state.used_too_early.clear();
    auto& [known_change, known_rule] = state.used_too_early[&object];
    if (known_change == change) return known_rule != rule;
    known_change = change;
    known_rule = rule;
    return false;
}

}  // namespace

void write_to_stray(const GlCall& call, Object& object) { use(call, &object); }

void acquire_if_complete(const GlState& state, Object& object) {
    const Stamp change = object.change;
    if (change && state.progress.follows(lane_for(state, change), change))
        object.acquired.set_bits(state.progress.bit());
}

void Hazard::weigh(Object& object, Reach reach, const Region& read) {
    GlState& state = call_.state;
    if (reach == Reach::no || !state.trusted()) return;
    const Stamp change = object.change;
    const Lane& lane = lane_for(state, change);
    const bool proven = reach == Reach::yes && object.contents.is_change_met_by(read);
    Rule rule = Rule::change_not_rebound;
    Severity severity = Severity::warning;
    if (!change) {
        rule = Rule::object_wrong_share_group;
    } else if (!state.progress.follows(lane, change)) {
        const bool flushed = lane.flushed >= change;
        rule = flushed ? Rule::change_not_completed : Rule::change_not_flushed;
        if (!flushed && proven) severity = Severity::error;
        if (flushed && object.changed.get().thread == state.thread->id) severity = Severity::note;
    }
    if (change && when_ == before_call && is_sequel(state, object, change, rule))
        return object.acquired.set_bits(state.progress.bit());
    if (object_ && severity <= severity_) return;
    object_ = &object;
    rule_ = rule;
    severity_ = severity;
    proven_ = proven;
    change_ = change;
}

void Hazard::report_found() const {
    Locked locked(call_);
    if (!change_) return check_stray(call_, locked, *object_);
    const std::string_view pattern =
        rule_ == Rule::change_not_flushed ? "{} in {} {} {}, which {} has changed and not flushed"
        : rule_ == Rule::change_not_completed
            ? "{} in {} {} {}, which {} has changed and flushed, but no glFinish or awaited fence completes the change"
            : "{} in {} {} {} through a binding that was made before the change in {} was complete";
    locked.report
        .add(rule_, severity_, pattern, call_.function, call_.state.context, proven_ ? "uses" : "may use", *object_,
             lane_for(call_.state, change_).owner)
        .related(*object_, "changed", object_->changed.get())
        .related(*object_, "created", object_->created);
}

void Hazard::report_overlap() const {
    if (!object_ || !change_ || !proven_) return;
    Locked locked(call_);
    const bool covered =
        object_->kind == Kind::texture || (object_->kind == Kind::buffer && call_.state.context.api() == Api::egl);
    if (covered)
        locked.report
            .add(Rule::concurrent_modification, "{} changed {} while {} was drawing with it",
                 lane_for(call_.state, change_).owner, *object_, call_.state.context)
            .related(*object_, "changed", object_->changed.get());
}

void report_lost(const GlCall& call) {
    Locked locked(call);
    locked.report
        .add(Rule::use_after_reset, "{} is called in {} after its share group was lost to a reset", call.function,
             call.state.context)
        .related("the reset was reported here", call.state.group->reset);
}

void note_reset_status(const GlCall& call, Word status) {
    if (!status || call.state.group->lost) return;
    const Locked locked(call);
    call.state.group->reset = locked.site;
    call.state.group->lost = true;
}

}  // namespace sharecheck
