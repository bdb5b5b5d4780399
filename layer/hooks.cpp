#include "layer/hooks.hpp"

namespace sharecheck {
namespace {

// The calls that come from inside these are the program's: it usually deletes its context on WM_DESTROY.
bool runs_window_procedure(Function function) {
    return function == Function::DestroyWindow || function == Function::BeginPaint;
}

void admit_overlay() {
    const platform::KeepErrno keep;
    guarded([] { Layer::get().sink.unchecked("the GL calls that an overlay or a driver makes from inside a swap"); });
}

}  // namespace

GlState* enter_closed_gate(Function function, std::uintptr_t caller, void* target) {
    if (platform::locals().swapping) admit_overlay();
    if (platform::locals().depth > 0) return nullptr;
    const platform::KeepErrno keep;
    GlState* state = nullptr;
    guarded([&] {
        Layer& layer = Layer::get();
        if (Thread* thread = layer.this_thread())
            state = layer.checker.enter_closed_gate(*thread, caller, function, to_word(target));
    });
    return state;
}

void* take_target_slowly(Function function, std::uintptr_t caller) {
    void* redirect = std::exchange(platform::locals().redirect, nullptr);
    return redirect ? redirect : find_target(function, caller);
}

WindowHook::WindowHook(Function function, std::uintptr_t caller)
    : target(platform::way_to(function, take_target(function, caller))),
      function_(function),
      caller_(caller),
      outermost_(platform::locals().depth == 0) {
    platform::locals().depth += !runs_window_procedure(function);
}

WindowHook::~WindowHook() {
    platform::locals().depth -= !runs_window_procedure(function_);
    if (outermost_) platform::locals().swapping = false;
}

void WindowHook::start(WindowMeaning meaning, Word first_argument) {
    // Xlib calls alone do not wake the layer. On Windows, DCs are obtained before GL is used and must be known.
    if (std::holds_alternative<Nothing>(meaning.action) ||
        (meaning.api != Api::wgl && !meaning.is_about_gl() && !Layer::active()))
        return;
    const platform::KeepErrors keep;
    Layer& layer = Layer::get();
    Thread* thread = layer.this_thread();
    if (!thread) {
        if (std::holds_alternative<Bind>(meaning.action))
            layer.checker.missed_calls("a thread used a context after its exit handlers had run");
        return;
    }
    platform::locals().swapping = std::holds_alternative<Swap>(meaning.action);
    watch_.emplace(meaning, first_argument);
    call_.emplace(layer.checker, *thread, caller_, function_, std::move(meaning));
    watch_->start(call_->findings());
}

void WindowHook::finish(Word result, Word outcome, Refusal refusal) {
    if (!call_) return;
    const platform::KeepErrors keep;
    guarded([&] { call_->finish(outcome, watch_->answer(answer_told(refusal, result, outcome))); });
}

}  // namespace sharecheck
