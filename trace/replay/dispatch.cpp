#include "trace/replay/dispatch.hpp"

namespace sharecheck::trace {
namespace {

template <class Meaning>
constexpr GlDispatch make_gl_dispatch() {
    GlDispatch dispatch{&Meaning::template before<RecordedArguments>, nullptr, Meaning::needs, Meaning::addresses};
    if constexpr (Meaning::has_after) dispatch.after = &Meaning::template after<RecordedArguments>;
    return dispatch;
}

template <class Meaning>
constexpr GlDispatch gl_dispatch_of = make_gl_dispatch<Meaning>();

template <class Meaning>
constexpr WindowDispatch window_dispatch_of{&Meaning::template describe<RecordedArguments>,
                                            &Meaning::template outcome<RecordedArguments>, Meaning::refusal,
                                            Meaning::needs};

}  // namespace

const GlDispatch* gl_dispatch(sharecheck::Function function) {
    switch (function) {
#define MEANING(name, Meaning)       \
    case sharecheck::Function::name: \
        return &gl_dispatch_of<meanings::Meaning>;
#include "rules/gl_meanings.inc"
#undef MEANING
        default: return nullptr;
    }
}

const WindowDispatch* window_dispatch(sharecheck::Function function) {
    switch (function) {
#define MEANING(name, Meaning)       \
    case sharecheck::Function::name: \
        return &window_dispatch_of<meanings::Meaning>;
#include "rules/window_meanings.inc"
#undef MEANING
        default: return nullptr;
    }
}

}  // namespace sharecheck::trace
