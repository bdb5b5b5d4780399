// What a replay does with each function of a capture, decided once from its name.
#pragma once

#include "trace/replay/configs.hpp"
#include "trace/replay/dispatch.hpp"
#include "trace/replay/programs.hpp"

namespace sharecheck::trace {

// What a call shows of things that the capture does not record.
enum class Clue : std::uint8_t {
    none,
    setup,            // A program makes it before it can have a context.
    context_result,   // A result other than 0 comes only from a current context.
    gl_string,        // The same, and it may be the version.
    current_context,  // It returns the thread's context.
    directness,
    function_name,  // It looks one up.
};

struct Role {
    sharecheck::Function function = no_function;
    bool is_gl = false;
    bool is_unknown_gl = false;  // We have no Function for it.
    bool ends_frame = false;
    bool has_output = false;  // See trimming.hpp.
    Clue clue = Clue::none;
    const GlDispatch* gl = nullptr;
    const WindowDispatch* window = nullptr;
    Configs::Lesson config_lesson = nullptr;
    Programs::Lesson program_lesson = nullptr;

    Interest interest() const;
};

// Throws Stop for a function of a window system that has no rules.
Role role_of(std::string_view name);

}  // namespace sharecheck::trace
