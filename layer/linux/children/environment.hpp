// The environment of a program that this process starts, with whatever it lacks for the layer to load and find its
// sessions. A last variable tells the child's layer what was added, and that takes it out again before main runs, so
// the child sees the environment that it was given. Any thread, also between vfork and exec: nothing here allocates.
#pragma once

#include <span>
#include <string_view>

#include "layer/linux/children/carrying.hpp"
#include "session/executable.hpp"

namespace sharecheck {

class ChildEnvironment {
public:
    // The caller holds a Harmless.
    ChildEnvironment(char* const* given, const session::Executable& program, bool loses_descriptors);
    ChildEnvironment(const ChildEnvironment&) = delete;

    session::Ticket ticket() const { return ticket_; }
    // Why the child will not have the layer, if that is known.
    session::Obstacle obstacle() const { return obstacle_; }
    // The given environment would leave the child unchecked.
    bool was_lacking() const { return lacks_layer_ || lacks_sessions_; }

    // The variables that differ from the given ones, each as "NAME=value" and a null. Returns their length, and writes
    // them unless `text` is null.
    std::size_t write_changes(char* text) const;
    // `entries` has room for entry_count() pointers, and `changes` comes from write_changes.
    std::size_t entry_count() const;
    char** assemble(char** entries, std::span<char> changes) const;

private:
    class Writer;
    // Then it gets all that it lacks.
    bool takes_layer() const { return obstacle_ == session::Obstacle::unknown; }
    std::size_t write_preload(Writer& out) const;
    std::size_t write_sessions(Writer& out) const;

    char* const* given_;
    session::Ticket ticket_;
    session::Obstacle obstacle_;
    bool lacks_layer_ = false, lacks_sessions_ = false;
    bool drops_layer_ = false;  // The loader would complain of it, or give up.
    const char* new_layer_ = nullptr;
    DescriptorPath room_{};
};

// True for an environment that one of our hooks has made, and that another tool's hook has brought back to us.
bool is_prepared(char* const* entries);

// As the process starts. 0 when its parent sent none.
session::Ticket given_ticket();
// Undoes the parent's additions. `initial` is the array that the kernel made.
void restore_environment(char** initial);

}  // namespace sharecheck
