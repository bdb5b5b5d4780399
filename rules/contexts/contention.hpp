// For --shake: whether a delay at a call could make two threads collide. These need the process's lock.
#pragma once

#include "rules/contexts/window_call.hpp"

namespace sharecheck {

enum class Contention : std::uint8_t {
    none,
    possible,  // Another thread has created the context, or may be using what the call destroys.
    certain    // Another thread has used the context, its surface or the objects of its share group.
};

// Right before a window-system call.
Contention contention_before(const Model& model, const Thread& thread, const WindowMeaning& meaning);
// At a call that hands objects over, and while the thread holds a context that it has just bound or presented.
Contention contention_of_current(const Model& model, const Thread& thread);

}  // namespace sharecheck
