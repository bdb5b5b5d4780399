// Finds the generated meaning of a function, compiled for recorded arguments. Everything here is constant.
#pragma once

#include "trace/replay/arguments.hpp"

namespace sharecheck::trace {

struct GlDispatch {
    void (*before)(const GlCall&, const RecordedArguments&);
    void (*after)(const GlCall&, const RecordedArguments&, Word result);  // May be null.
    std::uint32_t needs, addresses;
};

struct WindowDispatch {
    WindowMeaning (*describe)(const RecordedArguments&);
    Word (*outcome)(const RecordedArguments&, Word result);
    Refusal refusal;
    std::uint32_t needs;
};

// Null for a function of another kind.
const GlDispatch* gl_dispatch(sharecheck::Function function);
const WindowDispatch* window_dispatch(sharecheck::Function function);

}  // namespace sharecheck::trace
