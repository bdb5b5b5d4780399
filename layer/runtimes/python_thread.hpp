// Steps through the Python frames of the calling thread, innermost first. One object serves one walk, on that thread.
#pragma once

#include "layer/runtimes/python_layout.hpp"

namespace sharecheck::python {

// One call of the evaluation loop runs one frame, or since 3.11 also the frames that this one calls directly.
struct Step {
    Address code = 0;  // 0 if there is nothing to show, as for a frame that has not begun.
    std::uint32_t offset = 0;
    // The frames up to here were all that one call of the loop runs.
    bool ends_loop = false;
    // Then this is among that call's variables on the C stack. 3.9 has no such address, and gives 0.
    Address loop_variable = 0;
};

class ThreadWalk {
public:
    ThreadWalk(const Layout& layout, Address thread);

    // Nothing after the outermost frame.
    std::optional<Step> next();
    // The thread that ends the interpreter frees the states of all others, even while they are in a call. It says so
    // first, so what was read before this returns true is good. Their frames and code are leaked, and stay readable.
    bool is_alive() const;

private:
    Address leave_c_frame();
    std::optional<std::uint32_t> offset_in(Address code) const;

    const Layout& layout_;
    Address thread_, frame_ = 0, c_frame_ = 0;
};

}  // namespace sharecheck::python
