// The body of every hook: check the call, forward it unchanged, update the model.
// A platform instantiates these from the generated lists, under the names that it exports.
#pragma once

#include <utility>

#include "layer/arguments.hpp"
#include "layer/layer.hpp"
#include "layer/name_sources.hpp"
#include "layer/slots.hpp"

namespace sharecheck {

GlState* enter_closed_gate(Function function, std::uintptr_t caller, void* target);
void* take_target_slowly(Function function, std::uintptr_t caller);
// Gives --shake the chance of a delay, if the thread's current context is in contention.
void shake_current(Function function, std::uintptr_t caller, Shaker::Side side);

// Null until it has been looked up, and for a call that goes elsewhere.
[[gnu::always_inline]] inline void* usual_target(Function function) {
    return platform::locals().redirect ? nullptr : sharecheck_targets[number(function)].load(std::memory_order_acquire);
}

[[gnu::always_inline]] inline void* take_target(Function function, std::uintptr_t caller) {
    void* target = usual_target(function);
    return target ? target : take_target_slowly(function, caller);
}

// Inside a window-system call, an overlay or the driver may have made a context of its own current.
[[gnu::always_inline]] inline GlState* open_gate() {
    return platform::locals().depth == 0 ? platform::locals().gate.get() : nullptr;
}

// A tracked GL function, from the top. Functions with the same meaning and signature share one copy.
template <class Meaning, class Result, class... Parameters>
[[gnu::noinline]] Result gl_hook(Function function, std::uintptr_t caller, Parameters... values) {
    const LiveArguments<sizeof...(Parameters)> arguments{{to_word(values)...}};
    void* target = nullptr;
    GlState* state = nullptr;
    {
        const platform::KeepLastError keep;
        target = take_target(function, caller);
        state = open_gate();
        if (!state) state = enter_closed_gate(function, caller, target);
        if constexpr (requires { Meaning::is_shaken; })
            if (state && Layer::active()->shaker) shake_current(function, caller, Shaker::before);
        // As guarded(), whose lambda the compiler would not always inline.
        try {
            if (state) Meaning::before({*state, caller, function}, arguments);
        } catch (const std::exception&) {
            note_failure();
        }
    }
    const auto driver = reinterpret_cast<Result(SHARECHECK_CALL*)(Parameters...)>(target);
    if constexpr (Meaning::has_after) {
        const auto forward = [&]() __attribute__((always_inline)) {
            if constexpr (requires { Meaning::generates; })
                if (state && state->groups.distinct)
                    return forward_distinct({*state, caller, function}, Meaning::generates, driver, values...);
            return driver(values...);
        };
        const auto after = [&](Word result) {
            const platform::KeepLastError keep;
            // A debug callback may have changed the current context.
            if (state && state == platform::locals().thread->state)
                guarded([&] { Meaning::after({*state, caller, function}, arguments, result); });
        };
        if constexpr (std::is_void_v<Result>) {
            forward();
            after(0);
        } else {
            const Result result = forward();
            after(to_word(result));
            return result;
        }
    } else {
        return driver(values...);
    }
}

template <class Meaning, class Result, class... Parameters>
[[gnu::always_inline]] inline Result enter_gl_hook(Function function, std::uintptr_t caller, Parameters... values) {
    const LiveArguments<sizeof...(Parameters)> arguments{{to_word(values)...}};
    if constexpr (requires(GlCall call) { Meaning::shortcut(call, arguments); }) {
        void* target = usual_target(function);
        GlState* state = open_gate();
        if (target && state && Meaning::shortcut({*state, caller, function}, arguments)) [[likely]]
            return reinterpret_cast<Result(SHARECHECK_CALL*)(Parameters...)>(target)(values...);
    }
    return gl_hook<Meaning, Result>(function, caller, values...);
}

// The part of a window-system hook that does not depend on its signature.
class WindowHook {
public:
    WindowHook(Function function, std::uintptr_t caller);
    ~WindowHook();

    // False for a call that the driver makes from inside another.
    bool is_outermost() const { return outermost_; }
    // `first_argument` is the Display of a GLX call.
    void start(WindowMeaning meaning, Word first_argument);
    void finish(Word result, Word outcome, Refusal refusal);

    void* const target;

private:
    Function function_;
    std::uintptr_t caller_;
    bool outermost_;
    bool is_shaken_after_ = false;
    std::optional<WindowCall> call_;
    std::optional<platform::RefusalWatch> watch_;
};

constexpr bool looks_up_functions(Function function) {
    return function == Function::glXGetProcAddress || function == Function::glXGetProcAddressARB ||
           function == Function::eglGetProcAddress || function == Function::wglGetProcAddress;
}

template <class Meaning, class Result, class... Parameters>
Result check_window_call(Function function, std::uintptr_t caller, Parameters... values) {
    const LiveArguments<sizeof...(Parameters) + 1> arguments{{to_word(values)...}};
    WindowHook hook(function, caller);
    if (hook.is_outermost()) guarded([&] { hook.start(Meaning::describe(arguments), arguments.word(0)); });
    const auto forward = reinterpret_cast<Result(SHARECHECK_CALL*)(Parameters...)>(hook.target);
    if constexpr (std::is_void_v<Result>) {
        forward(values...);
        hook.finish(0, 0, Meaning::refusal);
    } else {
        const Result result = forward(values...);
        hook.finish(to_word(result), Meaning::outcome(arguments, to_word(result)), Meaning::refusal);
        return result;
    }
}

template <Function function, class Meaning, class Result, class... Parameters>
Result window_hook(std::uintptr_t caller, Parameters... values) {
    if constexpr (looks_up_functions(function)) {
        const void* found = check_window_call<Meaning, Result>(function, caller, values...);
        return entry_for(static_cast<const char*>(values)..., const_cast<void*>(found), caller);
    } else {
        return check_window_call<Meaning, Result>(function, caller, values...);
    }
}

}  // namespace sharecheck

// The bodies for the TRACKED and WINDOW lines of the generated lists.
#define SHARECHECK_CALLER reinterpret_cast<std::uintptr_t>(__builtin_return_address(0))
#define SHARECHECK_GL_BODY(name, Meaning, Result, ...)                       \
    return sharecheck::enter_gl_hook<sharecheck::meanings::Meaning, Result>( \
        sharecheck::Function::name, SHARECHECK_CALLER __VA_OPT__(, ) __VA_ARGS__)
#define SHARECHECK_WINDOW_BODY(name, Meaning, Result, ...)                                             \
    return sharecheck::window_hook<sharecheck::Function::name, sharecheck::meanings::Meaning, Result>( \
        SHARECHECK_CALLER __VA_OPT__(, ) __VA_ARGS__)
