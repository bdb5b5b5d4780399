#include "trace/replay/recorded_facts.hpp"

#include <fmt/format.h>

namespace sharecheck::trace {

void RecordedFacts::saw_setup() {
    if (beginning_ == Beginning::undecided) beginning_ = Beginning::with_program;
}

void RecordedFacts::saw_context_use() {
    if (beginning_ == Beginning::undecided) beginning_ = Beginning::mid_life;
}

// `apitrace dump` prints ids in hexadecimal, which reads differently from 10 on.
std::optional<std::string> RecordedFacts::thread_name() {
    const std::uint32_t id = number(position_.thread->id);
    return id < 10 ? std::nullopt : std::optional(fmt::format("@{:x}", id));
}

std::optional<bool> RecordedFacts::has_current_context() {
    const Thread& thread = *position_.thread;
    if (thread.current) return true;
    const bool saw_its_binds = thread.ever_bound || beginning_ == Beginning::with_program;
    return saw_its_binds && has_thread_ids && !thread.current_unknown ? std::optional(false) : std::nullopt;
}

std::optional<Config> RecordedFacts::config(Api api, DisplayHandle display, Word handle) {
    return configs.config(api, display, handle);
}

std::optional<Config> RecordedFacts::visual(DisplayHandle display, Visual visual) {
    return configs.visual(display, visual);
}

std::optional<DcFacts> RecordedFacts::device_context(SurfaceHandle dc) { return configs.device_context(dc); }

std::optional<std::vector<Resource>> RecordedFacts::resources(ProgramName program) {
    auto found = programs.resources(program);
    if (!found) lacked_resources = true;
    return found;
}

std::optional<std::uint32_t> RecordedFacts::unit_of(ProgramName program, const Resource& resource) {
    const auto unit = programs.unit_of(program, resource);
    if (!unit) lacked_resources = true;
    return unit;
}

}  // namespace sharecheck::trace
