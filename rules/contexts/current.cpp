// Window-system calls that work on the thread's current context: fonts, pointers and flushes.
#include "rules/advice.hpp"
#include "rules/contexts/arguments.hpp"
#include "rules/objects/state/aliases.hpp"
#include "rules/objects/state/fences.hpp"
#include "rules/objects/state/lists.hpp"

namespace sharecheck {
namespace {

void note_pointer(Model& model, const Call& call, Word pointer) {
    const Context* context = call.thread.current.get();
    if (!pointer || !context || !context->driver) return;
    FetchedPointer& fetched = model.wgl_pointers.try_emplace(pointer, FetchedPointer{.site = call.site}).first->second;
    fetched.implementations.insert(context->driver->implementation);
}

// Libraries such as JOGL make these calls after every bind, and lose nothing by the refusal.
bool check_current_surface(const Call& call, Reporter& report) {
    constexpr Severity severity = Severity::warning;
    Context* context = call.thread.current.get();
    if (!context || context->api() != call.api || context->destroyed) return false;
    const Binding& binding = *context->binding_of(call.thread);
    if (!binding.draw)
        return report
            .add(Rule::helper_without_context, severity, "{} is called while {} is current with EGL_NO_SURFACE",
                 call.site.function, *context)
            .related("made current here", binding.site)
            .cause(binding.site, "the bind of {} with no surface", *context)
            .advise(Case::no_surface)
            .if_refused();
    return binding.draw->destroyed &&
           report
               .add(Rule::surface_invalid, severity, "{} is called while {} is current on {}, which was destroyed",
                    call.site.function, *context, *binding.draw)
               .related("destroyed here", binding.draw->destroyed)
               .after_end_of(*binding.draw, binding.draw->destroyed)
               .if_refused();
}

}  // namespace

void gather(Checker& checker, const Call& call, UseCurrent& use) {
    use.has_none = use.needs_context && has_no_context(checker, call.thread);
}

bool check(const Model& model, const Call& call, const UseCurrent& use, Reporter& report) {
    if (use.display && check_display_in_use(model, call, *use.display, use.has_none, report)) return true;
    if (use.display && *use.display && use.surface &&
        check_egl_surface(model, call, *use.display, *use.surface, report))
        return true;
    if (use.has_none)
        return report_no_context(call.thread, Rule::helper_without_context,
                                 call.api == Api::egl ? use.lack : Severity::warning, report);
    return use.needs_surface && check_current_surface(call, report);
}

void update(Model& model, const Call& call, UseCurrent& use, const Outcome& outcome, Reporter& report) {
    GlState* state = call.thread.state;
    if (outcome.refused() || !state) return;
    switch (use.effect) {
        case UseCurrent::none: return;
        case UseCurrent::fetch_pointer: return note_pointer(model, call, outcome.result);
        case UseCurrent::define_lists:
            define_font(*state, report, use.first_list, use.list_count);
            if (call.api == Api::wgl) return;  // Only GLX says that it flushes.
            break;
        case UseCurrent::attach_image: attach_surface_image(*state); break;
        case UseCurrent::flush: break;
    }
    record_flush(*state, call.site);
}

}  // namespace sharecheck
