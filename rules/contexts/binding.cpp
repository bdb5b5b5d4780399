#include "rules/contexts/binding.hpp"

#include "rules/contexts/arguments.hpp"
#include "rules/contexts/sharing.hpp"

namespace sharecheck {
namespace {

// AMD_gpu_association does not say whether the release of one kind of context releases the other kind too.
bool releases_other_kind(const Call& call, const Bind& bind) {
    const Context* current = call.thread.current.get();
    return !bind.context && current && current->api() == call.api && current->gpu.has_value() != bind.by_amd;
}

// After a call that may or may not have left the old context current.
void follow_driver(Model& model, const Call& call, const Bind& bind, std::shared_ptr<Context>& slot) {
    Thread& thread = call.thread;
    stay(model, thread, slot);
    if (!thread.current || &slot != &thread.current) return;
    const bool is_unspecified = releases_other_kind(call, bind);
    if (bind.still_current == false) {
        model.release(thread, slot, call.site);
    } else if (!bind.still_current && (call.api == Api::wgl || is_unspecified)) {
        // Microsoft says that a refusal drops the old context; some drivers keep it.
        thread.current->gl->group->missed_calls(
            model.sink(), is_unspecified || thread.current->gpu
                              ? "a call may or may not have released a context beside associated ones"
                              : "a refused call may or may not have released a context");
        model.release(thread, slot, call.site);
        thread.current_unknown = true;
    }
}

void learn_driver(Model& model, const Call& call, const Bind& bind, Context& context, const Outcome& outcome,
                  Reporter& report) {
    if (!bind.driver || context.driver) return;
    context.learn_driver(*bind.driver);
    if (call.api == Api::wgl && model.wgl_implementations.insert(bind.driver->implementation).second)
        model.set_all_gates();
    if (outcome.found) return;
    if (!bind.draw.handle && check_surfaceless(call, context, report)) return;
    check_drivers_of_group(model, context, report);
}

}  // namespace

std::shared_ptr<Context>& slot_for(const Model& model, const Call& call, const Bind& bind) {
    if (call.api != Api::egl) return call.thread.current;
    const auto context = model.context(call.api, bind.display, bind.context);
    const bool vg =
        bind.context ? context && context->request.client == ClientApi::vg : call.thread.egl_api == ClientApi::vg;
    return vg ? call.thread.current_vg : call.thread.current;
}

bool changes_nothing(const Model& model, const Call& call, const Bind& bind) {
    const std::shared_ptr<Context>& current = call.thread.current;
    if (call.api == Api::wgl || !current || current != model.context(call.api, bind.display, bind.context))
        return false;
    const Binding& binding = *current->binding_of(call.thread);
    const auto same = [](const std::shared_ptr<Surface>& surface, const SurfaceArgument& argument) {
        return (surface ? surface->key.handle : 0) == argument.handle.value;
    };
    return same(binding.draw, bind.draw) && same(binding.read, bind.read);
}

void start_leaving(Thread& thread, std::shared_ptr<Context>& slot) {
    if (!slot) return;
    slot->binding_of(thread)->leaving = true;
    if (&slot != &thread.current) return;
    *thread.gate = nullptr;
    if (thread.state && slot->request.flush_on_release) thread.state->flush();
}

void stay(Model& model, Thread& thread, std::shared_ptr<Context>& slot) {
    if (!slot) return;
    slot->binding_of(thread)->leaving = false;
    if (thread.state && thread.state->thread != thread.id) thread.state = nullptr;
    model.set_gate(thread);
}

void gather(Checker& checker, const Call& call, Bind& bind) {
    if (!bind.context) return;
    std::unique_lock guard(checker.lock);
    const auto context = checker.model.context(call.api, bind.display, bind.context);
    const std::optional<Word> visual = context && context->config ? context->config->visual : std::nullopt;
    bind.first_time = !context || (!context->ever_bound && context->request.client != ClientApi::vg);
    guard.unlock();

    gather_surface(checker, call, bind.display, bind.draw, visual);
    if (bind.read.handle == bind.draw.handle)
        bind.read = bind.draw;
    else
        gather_surface(checker, call, bind.display, bind.read, visual);
}

void begin(Model& model, const Call& call, Bind& bind) {
    if (!changes_nothing(model, call, bind)) start_leaving(call.thread, slot_for(model, call, bind));
}

void learn(Checker& checker, const Call& call, Bind& bind, const Outcome& outcome) {
    Facts& facts = checker.facts();
    if (!outcome.refused() && !releases_other_kind(call, bind)) {
        if (bind.first_time) bind.driver = facts.current_driver();
    } else if (facts.sees_whole_process()) {
        bind.still_current = facts.has_current_context();
        // wglGetCurrentContext need not know of an associated context.
        if (call.api == Api::wgl && call.thread.current && call.thread.current->gpu && bind.still_current == false)
            bind.still_current.reset();
    }
}

void update(Model& model, const Call& call, Bind& bind, const Outcome& told, Reporter& report) {
    Thread& thread = call.thread;
    std::shared_ptr<Context>& slot = slot_for(model, call, bind);
    Outcome outcome = told;
    if (!outcome.found && !changes_nothing(model, call, bind) && check_lost_race(model, call, bind, report))
        outcome.found = Severity::error;
    if (outcome.refused()) {
        if (!outcome.found && check_refused_surfaceless(model, call, bind, report)) outcome.found = Severity::warning;
        // wglMakeCurrent(NULL, NULL) fails when nothing is current, and GLFW starts that way.
        if (bind.context || slot) report_unexplained(call, outcome, report);
        follow_driver(model, call, bind, slot);
        thread.bind_failed = outcome.found == Severity::error || thread.refusals.latest_had_error;
        return;
    }
    if (changes_nothing(model, call, bind)) return stay(model, thread, slot);
    if (releases_other_kind(call, bind)) return follow_driver(model, call, bind, slot);

    if (slot && slot->api() != call.api && !slot->inherited)
        model.missed_calls("a thread had a GLX and an EGL context at the same time");
    // Release first: a destroyed context ends there, and its handle may be the one that is bound again.
    model.release(thread, slot, call.site);
    if (&slot == &thread.current) {
        thread.ever_bound = true;
        thread.current_unknown = false;
        thread.bind_failed = !bind.context && thread.refusals.latest_had_error && bind.draw.handle;
    }
    if (!bind.context) return;
    thread.refusals.latest_had_error = false;
    auto context = model.context(call.api, bind.display, bind.context);
    if (!context || !context->gl) context = model.adopt_context(call.api, bind.display, bind.context, call.site);
    if (context->adopted && bind.by_amd) context->gpu = 0;
    Binding binding{.thread = &thread,
                    .site = call.site,
                    .display = bind.display,
                    .draw = adopt_surface(model, call, bind.display, bind.draw),
                    .read = adopt_surface(model, call, bind.display, bind.read)};
    if (binding.draw)
        (binding.draw->kind == SurfaceKind::pixmap ? context->bound_to_pixmap : context->bound_to_window) = true;
    // The bind has been reported, and the calls that follow it are the same mistake.
    context->inherited = false;
    learn_driver(model, call, bind, *context, outcome, report);
    model.bind(context, std::move(binding));
    doubt_merged_groups(model, *context->gl->group.get());
}

void begin(Model&, const Call& call, ReleaseThread&) {
    Thread& thread = call.thread;
    if (thread.current && thread.current->api() == Api::egl) start_leaving(thread, thread.current);
}

void update(Model& model, const Call& call, ReleaseThread&, const Outcome&, Reporter&) {
    Thread& thread = call.thread;
    if (thread.current && thread.current->api() == Api::egl) model.release(thread, thread.current, call.site);
    model.release(thread, thread.current_vg, call.site);
    thread.egl_api = ClientApi::es;
}

void update(Model&, const Call& call, BindApi& bind, const Outcome& outcome, Reporter&) {
    constexpr Word openvg = 0x30A1, opengl = 0x30A2;
    if (!outcome.refused())
        call.thread.egl_api = bind.api == opengl ? ClientApi::gl : bind.api == openvg ? ClientApi::vg : ClientApi::es;
}

}  // namespace sharecheck
