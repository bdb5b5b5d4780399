#include "rules/contexts/contention.hpp"

#include <algorithm>

namespace sharecheck {
namespace {

// Another thread may be waiting for it with a timeout, and holding up the flush would blame a correct program.
bool owes_a_flush(const Thread& thread) { return thread.state && thread.state->progress.has_unflushed_fence(); }

Contention contention_of(const Model& model, const Thread& thread, const Context* context) {
    if (!context || !context->gl) return Contention::none;
    const ShareGroup& group = *context->gl->group.get();
    // As through an EGLImage.
    const bool is_reached_from_outside = group.ever_shared && group.members.size() == 1 && model.census.threads > 1;
    if (context->users.include_other_than(thread.id) || group.users.include_other_than(thread.id) ||
        is_reached_from_outside)
        return Contention::certain;
    for (const Binding& binding : context->bindings)
        for (const Surface* surface : {binding.draw.get(), binding.read.get()})
            if (surface && surface->users.include_other_than(thread.id)) return Contention::certain;
    return context->created.thread == thread.id ? Contention::none : Contention::possible;
}

template <class Kind, class... Kinds>
constexpr bool is_one_of = (std::is_same_v<Kind, Kinds> || ...);

}  // namespace

Contention contention_before(const Model& model, const Thread& thread, const WindowMeaning& meaning) {
    if (owes_a_flush(thread)) return Contention::none;
    const auto current = [&] { return contention_of(model, thread, thread.current.get()); };
    const auto named = [&](DisplayHandle display, ContextHandle handle) {
        return contention_of(model, thread, model.context(meaning.api, display, handle).get());
    };
    const auto of_action = [&]<class Kind>(const Kind& action) {
        if constexpr (is_one_of<Kind, Bind>)
            return std::max(current(), named(action.display, action.context));
        else if constexpr (is_one_of<Kind, ReleaseThread, Swap, CreateSync, WaitFence>)
            return current();
        else if constexpr (is_one_of<Kind, CreateContext>)
            return named(action.display, action.share);
        else if constexpr (is_one_of<Kind, ShareLists>)
            return std::max(named({}, action.source), named({}, action.target));
        else if constexpr (is_one_of<Kind, CopyContext>)
            return std::max(named(action.display, action.source), named(action.display, action.target));
        else if constexpr (is_one_of<Kind, DestroyContext>)
            return named(action.display, action.context);
        else if constexpr (is_one_of<Kind, Terminate, CloseDisplay, DestroySurface, DestroyNativeWindow>)
            return model.census.threads > 1 ? Contention::possible : Contention::none;
        else
            return Contention::none;
    };
    return std::visit(of_action, meaning.action);
}

Contention contention_of_current(const Model& model, const Thread& thread) {
    const bool is_certain = contention_of(model, thread, thread.current.get()) == Contention::certain;
    return is_certain && !owes_a_flush(thread) ? Contention::certain : Contention::none;
}

}  // namespace sharecheck
