// The threads that have used something, as far as --shake needs to know them.
// Noting one needs the process's lock. Any thread may ask without it.
#pragma once

#include "rules/handles.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

class Users {
public:
    void note(ThreadId thread) {
        several_ = include_other_than(thread);
        latest_ = thread;
        any_ = true;
    }
    bool include_other_than(ThreadId thread) const { return several_ || (any_ && latest_ != thread); }

private:
    Shared<ThreadId> latest_;
    Shared<bool> any_, several_;
};

}  // namespace sharecheck
