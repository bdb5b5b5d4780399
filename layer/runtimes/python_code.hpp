// Gives the function and line of an instruction in a CPython code object. Any thread may call it for code that it is
// running. A repeat takes no lock and allocates nothing.
#pragma once

#include <array>
#include <atomic>

#include "layer/runtimes/python_layout.hpp"
#include "layer/runtimes/runtime.hpp"

namespace sharecheck::python {

// Nothing tells us when a code object is freed, and the next one often gets its address and those of its strings. So
// code is known by its content, which is compared each time.
class KnownCode {
public:
    // `offset` is in bytes of bytecode. The function is null for code that has no source, such as the interpreter's
    // own trampolines.
    ScriptFrame locate(const Layout& layout, Address code, std::uint32_t offset);

private:
    struct Entry;
    // Beyond that, a program that compiles new code for ever has it decoded on each call.
    static constexpr std::size_t most_entries = 1 << 15;

    // Lists that only grow, at their heads.
    std::array<std::atomic<const Entry*>, 1 << 12> lists_{};
    std::atomic<std::size_t> entries_{0};
};

}  // namespace sharecheck::python
