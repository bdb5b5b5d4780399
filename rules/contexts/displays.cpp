// The lives of EGL displays and X connections.
#include "rules/contexts/arguments.hpp"
#include "rules/contexts/binding.hpp"

namespace sharecheck {
namespace {

EglDisplay& adopt_display(Model& model, DisplayHandle display) {
    return model.egl_displays.try_emplace(display, EglDisplay{.adopted = true}).first->second;
}

std::vector<std::shared_ptr<Context>> contexts_of(const Model& model, Api api, DisplayHandle display) {
    return model.contexts.select(
        [&](const Context& context) { return context.api() == api && context.display == display; });
}

std::vector<std::shared_ptr<Surface>> surfaces_of(const Model& model, Api api, DisplayHandle display) {
    return model.surfaces.select(
        [&](const Surface& surface) { return surface.key.api == api && surface.display == display; });
}

bool is_bound_through(const Thread& thread, DisplayHandle connection) {
    return thread.current && thread.current->api() == Api::glx &&
           thread.current->binding_of(thread)->display == connection;
}

}  // namespace

void update(Model& model, const Call&, GetDisplay& get, const Outcome& outcome, Reporter&) {
    constexpr std::uint32_t track_references = 0x3352;
    constexpr Word android = 0x3141;
    if (!outcome.result) return;
    const bool counted = find_attribute(get.attributes, track_references).value_or(get.platform == android) != 0;
    model.egl_displays.try_emplace(
        {outcome.result}, EglDisplay{.platform = get.platform, .native = get.native, .counts_references = counted});
}

bool check(const Model& model, const Call& call, const Initialize& initialize, Reporter& report) {
    // It also fails on a valid display, so a refusal proves nothing about a handle that we have not seen.
    return !initialize.display && check_display(model, call, initialize.display, report);
}

void update(Model& model, const Call&, Initialize& initialize, const Outcome& outcome, Reporter&) {
    if (outcome.refused()) return;
    EglDisplay& display = adopt_display(model, initialize.display);
    display.references = display.counts_references ? display.references + 1 : 1;
    ++display.initialisations;
}

bool check(const Model& model, const Call& call, const Terminate& terminate, Reporter& report) {
    return check_display(model, call, terminate.display, report, DisplayNeed::valid);
}

// Another thread may initialise the display again and create on it before this call has returned.
void begin(Model& model, const Call& call, Terminate& terminate) {
    if (const auto found = model.egl_displays.find(terminate.display); found != model.egl_displays.end())
        terminate.initialisations = found->second.initialisations;
    terminate.contexts = contexts_of(model, call.api, terminate.display);
    terminate.surfaces = surfaces_of(model, call.api, terminate.display);
    const auto is_on_display = [&](const auto& each) { return each.key.scope == terminate.display.value; };
    terminate.syncs = model.egl_syncs.select(is_on_display);
    terminate.images = model.objects.egl_images.select(is_on_display);
}

void update(Model& model, const Call& call, Terminate& terminate, const Outcome& outcome, Reporter&) {
    if (outcome.refused()) return;
    EglDisplay& display = adopt_display(model, terminate.display);
    if (display.references == 0 || --display.references > 0) return;
    // A display that we did not see obtained may count references.
    if (display.adopted) model.missed_calls("a display was terminated that sharecheck did not see obtained");
    display.terminated = call.site;
    if (!display.counts_references && display.initialisations != terminate.initialisations) display.references = 1;
    for (const auto& context : terminate.contexts) model.destroy(context, call.site);
    for (const auto& surface : terminate.surfaces) {
        surface->terminated = true;
        model.destroy(surface, call.site);
    }
    for (const auto& sync : terminate.syncs) model.destroy(sync, call.site);
    for (const auto& image : terminate.images) model.destroy(image, call.site);
}

bool check(const Model& model, const Call& call, const UseDisplay& use, Reporter& report) {
    return (use.display || !use.display_optional) && check_display(model, call, use.display, report);
}

bool check(const Model& model, const Call& call, const LabelObject& label, Reporter& report) {
    constexpr Word context = 0x33B2, surface = 0x33B3, image = 0x33B4, sync = 0x33B5;
    if (label.type < context || label.type > sync) return false;
    if (check_display(model, call, label.display, report)) return true;
    if (label.type == context) return check_own_context(model, call, label.display, {label.object}, report);
    const auto check_handle = label.type == surface ? check_egl_surface
                              : label.type == image ? check_egl_image
                                                    : check_egl_sync;
    return check_handle(model, call, label.display, label.object, report);
}

bool check(const Model& model, const Call& call, const CloseDisplay& close, Reporter& report) {
    const Thread* holder = nullptr;
    for (const auto& [id, thread] : model.threads) {
        const Context* context = thread.current.get();
        if (!context || context->api() != Api::glx || context->inherited) continue;
        if (context->display != close.display && !is_bound_through(thread, close.display)) continue;
        if (!holder || holder == &call.thread) holder = &thread;
    }
    return holder &&
           report
               .add(Rule::display_closed_while_current, holder == &call.thread ? Severity::note : Severity::warning,
                    "the display is closed while {} is current on {}", *holder->current, holder->id)
               .related("made current here", holder->current->binding_of(*holder)->site);
}

// All of it happens before the call, since another thread may open a Display at the same address right after.
void begin(Model& model, const Call& call, CloseDisplay& close) {
    Thread& thread = call.thread;
    if (is_bound_through(thread, close.display)) {
        start_leaving(thread, thread.current);
        model.release(thread, thread.current, call.site);
    }
    for (const auto& context : contexts_of(model, call.api, close.display)) model.destroy(context, call.site);
    // The server gives the connection's XIDs to the next client.
    for (const auto& surface : surfaces_of(model, call.api, close.display)) model.surfaces.erase(*surface);
}

}  // namespace sharecheck
