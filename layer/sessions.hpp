// The sessions that this process is in: one for each `sharecheck run` above it. They are joined once, while the
// process has one thread. After that any thread may use these, also between vfork and exec: nothing here allocates.
#pragma once

#include <span>
#include <string_view>

#include "session/file.hpp"
#include "session/variables.hpp"

namespace sharecheck {

struct Membership {
    std::string_view line;                // Of the session variable, followed by a null.
    session::Control* control = nullptr;  // Null when the session is out of reach, though a child may yet reach it.

    session::File open() const;
    // Returns false when the command has not taken its notices for seconds.
    bool post(session::Notice notice) const;
};

// Takes the variable's value, and tells each session that this process has the layer.
void join_sessions(std::string_view list, session::Ticket ticket);
std::span<const Membership> memberships();

// Posts it to all sessions. A text that is too long keeps its end.
void post_to_all(session::Notice notice, std::string_view text = {});

}  // namespace sharecheck
