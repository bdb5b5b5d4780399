// A language runtime that can tell which of its functions the calling thread is in. Any thread may call one, from
// inside a GL or window-system call and with none of the layer's locks held.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "layer/native_frame.hpp"

namespace sharecheck {

struct ScriptFunction {
    std::string language, name, file;
};
// Equal texts give the same object, which is never freed. It takes a lock, so keep the answer.
const ScriptFunction& script_function(std::string_view language, std::string_view name, std::string_view file);

struct ScriptFrame {
    const ScriptFunction* function = nullptr;
    std::uint32_t line = 0;
    // How many of the native frames lie further in.
    std::uint32_t place = 0;
};

class Runtime {
public:
    // Asked once for each native stack, so it may be slow. After false, that stack is never passed to frames().
    virtual bool may_run_under(std::span<const NativeFrame> native) = 0;
    // Innermost first, and returns their number. It is asked for every call that a finding may later cite.
    // `native` starts at the caller of GL, and may have been cut short.
    virtual std::size_t frames(std::span<const NativeFrame> native, std::span<ScriptFrame> found) = 0;

protected:
    ~Runtime() = default;
};

// All that the layer knows.
std::span<Runtime* const> runtimes();

}  // namespace sharecheck
