#include "rules/objects/state/command.hpp"

namespace sharecheck {
namespace {

// GLX states the rule for textures, and EGL for buffers too.
bool may_not_change_during_draw(const Race& race, Api api) {
    return (race.data == Data::pixels && race.object->kind == Kind::texture) ||
           (race.data == Data::bytes && api == Api::egl);
}

void report_mapped(const GlCall& call, const Buffer& buffer, Severity severity) {
    Locked locked(call);
    const ContextId mapper = buffer.mapping.exclusive_to;
    if (mapper == ContextId{}) return;
    locked.report
        .add(Rule::buffer_mapped_elsewhere, severity,
             "{} in {} {} {}, which {} has mapped without GL_MAP_PERSISTENT_BIT", call.function, call.state.context,
             severity == Severity::error ? "uses" : "may use", buffer, mapper)
        .related(buffer, "mapped", buffer.mapping.site())
        .related(buffer, "created", buffer.created)
        .cause(buffer.mapping.site(), "the mapping of {} in {}", buffer, mapper);
}

}  // namespace

void Command::touch_surface(Mode mode) { note_use(&call.state.surfaces, everywhere, mode); }

bool Command::finds_mapped(Buffer& buffer) {
    if (buffer.mapping.exclusive_to != ContextId{}) check_mapping(buffer, BufferPart::fails, {everywhere});
    return found_ && found_->mapped;
}

void Command::check_mapping(const Buffer& buffer, BufferPart::IfMapped if_mapped, Access access) {
    const Mapping& mapping = buffer.mapping;
    if (mapping.exclusive_to == call.state.context.id || timing_ == review || if_mapped == BufferPart::works) return;
    if (if_mapped == BufferPart::fails_on_overlap &&
        !access.touches(buffer.access_to({mapping.offset, mapping.size}, Mode::read).range))
        return;
    const Severity severity = limited(access).certainty == Certainty::possible ? Severity::warning : Severity::error;
    if (!found_) found_ = std::make_unique<Found>();
    if (severity <= found_->mapped_severity) return;
    found_->mapped = &buffer;
    found_->mapped_severity = severity;
}

void Command::find_races(const Object& object, AccessHistory& history, Data data, const Access& access) {
    const Progress& progress = call.state.progress;
    if (timing_ == review && access.mode != Mode::read) return;
    const auto visit = [&](const Hazard& hazard) { weigh({&object, data, hazard}, access.mode); };
    if (call.state.trusted()) history.find(progress, access, std::ref(visit));
    // A context sees its own write, so a stale binding is reported once.
    if (access.mode != Mode::read) history.bind(progress);
}

void Command::weigh(Race race, Mode mode) {
    GlState& state = call.state;
    const Hazard& hazard = race.hazard;
    const std::optional<Verdict> verdict = judge({.kind = hazard.kind,
                                                  .order = hazard.order,
                                                  .data = race.data,
                                                  .proven = hazard.proven,
                                                  .same_thread = hazard.earlier.site.thread == state.thread,
                                                  .new_store = mode == Mode::replace,
                                                  .es = state.context.profile == Profile::es});
    if (!verdict) return;
    race.verdict = *verdict;
    if (timing_ == review ? !hazard.proven || !may_not_change_during_draw(race, state.context.api)
                          : !state.known_races.admit(race))
        return;
    if (!found_) found_ = std::make_unique<Found>();
    const auto worst = std::ranges::find(found_->races, race.object, &Race::object);
    if (worst == found_->races.end())
        found_->races.push_back(race);
    else if (race.is_worse_than(*worst))
        *worst = race;
}

void Command::report() {
    if (placeholder_ && timing_ != review) check_placeholder(call, *placeholder_);
    if (!found_ || !call.state.trusted()) return;
    // The driver refuses the call, so it has no accesses to collide.
    if (found_->mapped) report_mapped(call, *found_->mapped, found_->mapped_severity);
    if (found_->mapped_severity == Severity::error || found_->races.empty()) return;
    if (timing_ == review) return report_write_during_draw(call, found_->races.at(0));
    report_races(call, std::move(found_->races));
}

}  // namespace sharecheck
