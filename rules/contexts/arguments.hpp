// Checks of the display, context and surface arguments that many calls take. Each returns true on a finding.
#pragma once

#include "rules/contexts/actions.hpp"

namespace sharecheck {

enum class DisplayNeed : std::uint8_t { valid, initialised };
// Always passes outside EGL.
bool check_display(const Model& model, const Call& call, DisplayHandle display, Reporter& report,
                   DisplayNeed need = DisplayNeed::initialised);

// `context` is what the handle means, if anything. `rule` is context-invalid or share-invalid-context.
bool check_context(const Model& model, const Call& call, const Context* context, ContextHandle handle, Rule rule,
                   Reporter& report);
// check_context for calls on the context itself, which must also name its display and its process.
bool check_own_context(const Model& model, const Call& call, DisplayHandle display, ContextHandle handle,
                       Reporter& report);

// Empty for a null config or visual.
std::optional<Config> gather_config(Checker& checker, const Call& call, DisplayHandle display, Word config,
                                    const std::optional<Visual>& visual);

// An HPBUFFERARB may have the value of an HDC.
inline constexpr Word pbuffer_scope = 1;
HandleKey surface_key(Facts& facts, Api api, DisplayHandle display, Word handle);
// `expected_visual` spares a question to the X server about a window that is known to have that visual.
void gather_surface(Checker& checker, const Call& call, DisplayHandle display, SurfaceArgument& argument,
                    std::optional<Word> expected_visual = {});
// Null when the handle is unknown, or when the facts show that its value has a new owner.
std::shared_ptr<Surface> find_surface(const Model& model, const SurfaceArgument& argument);
std::optional<Config> config_of(const Model& model, const SurfaceArgument& argument);
bool check_surface(const Model& model, const Call& call, const SurfaceArgument& argument, Reporter& report);
// For a handle that the driver has accepted: its record, made now if there is none.
std::shared_ptr<Surface> adopt_surface(Model& model, const Call& call, DisplayHandle display,
                                       const SurfaceArgument& argument);

// The handle must be live, and the display's. The driver's refusal is the proof.
bool check_egl_surface(const Model& model, const Call& call, DisplayHandle display, Word handle, Reporter& report);
bool check_egl_sync(const Model& model, const Call& call, DisplayHandle display, Word handle, Reporter& report);
bool check_egl_image(const Model& model, const Call& call, DisplayHandle display, Word handle, Reporter& report);

// The driver confirms it. This asks Facts, so the lock may not be held.
bool has_no_context(Checker& checker, const Thread& thread);
// For a call that needs a context. eglGetCurrentDisplay gives EGL_NO_DISPLAY when nothing is current, and then the
// context is what is missing.
inline bool check_display_in_use(const Model& model, const Call& call, DisplayHandle display, bool lacks_context,
                                 Reporter& report) {
    return (display || !lacks_context) && check_display(model, call, display, report);
}
// `rule` is call-without-context or helper-without-context.
bool report_no_context(const Thread& thread, Rule rule, Severity severity, Reporter& report);

// The end of a message about an ES context that the program may have meant to be an OpenGL one. Often empty.
std::string_view bound_api_hint(const Call& call);

// The note for a refusal that no rule explains.
void report_unexplained(const Call& call, const Outcome& outcome, Reporter& report);

// For a call that works on the current context, which may be the parent process's.
bool check_inherited(const Context& context, Function function, Reporter& report);

}  // namespace sharecheck
