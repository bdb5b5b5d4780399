// Runs programs on zink, one step at a time. Its contexts serve every program, since starting one takes as long as
// dozens of programs. Only the thread that made this object may use it.
#pragma once

#include <deque>

#include "tests/zink/context_thread.hpp"
#include "tests/zink/renderer.hpp"

namespace zink {

class ShareGroup {
public:
    // Throws Unavailable unless the driver is zink on lavapipe.
    ShareGroup();

    // Returns what the objects hold once every context has finished.
    Images run(const Program& program);

private:
    Display display_;
    SharedNames names_;
    std::deque<ContextThread> threads_;
    std::vector<Renderer> renderers_;  // One for each thread.
};

}  // namespace zink
