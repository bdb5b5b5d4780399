// The running processes that descend from this one, as the operating system shows them. Each system has its own
// implementation. One thread.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "session/control.hpp"

namespace sharecheck {

struct Descendant {
    std::uint32_t pid = 0;
    std::uint32_t own_pid = 0;  // In its own namespace.
    std::string name;
};

// A process that is seen to run without the layer.
struct Sighting {
    std::uint32_t own_pid = 0;
    std::string program;
    session::Obstacle obstacle = session::Obstacle::unknown;
};

// What tells a daemon from a program that has yet to do its work.
struct Habits {
    enum class Doing : std::uint8_t {
        working,   // Or waiting for a child that does.
        sleeping,  // In any other way than the next.
        serving    // Waiting for whichever of its descriptors has news.
    };

    bool detached = false;  // From our terminal session, or console, and from our standard output.
    bool has_gl_library = false;
    Doing doing = Doing::working;
    std::uint64_t progress = 0;  // Changes whenever it has run.
};

class ProcessTree {
public:
    ProcessTree();
    ~ProcessTree();

    // Windows keeps no tree, so there it is made from the parents' notices.
    void hear(const session::Notice& notice);
    std::vector<Descendant> running();
    // Those that have appeared since the last call. It finds what a parent starts past our hooks, if it lives long
    // enough.
    std::vector<Sighting> without_layer(const session::LayerPaths& layers);
    Habits habits_of(const Descendant& process) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace sharecheck
