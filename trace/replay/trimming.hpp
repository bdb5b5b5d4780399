// Decides whether calls may be missing from a capture, and what then becomes of each finding. One thread uses it.
//
// No file says that it was trimmed: the calls are numbered afresh, and the properties are copied. But the tracer
// writes a call's output arguments when the call returns, while `apitrace trim` and `gltrim` write all arguments where
// it begins. That shows that a tool has rewritten the file, whatever the program did. It does not show that the tool
// removed anything, for `apitrace sed` writes in the same way.
#pragma once

#include <string_view>

#include "trace/reader.hpp"
#include "trace/replay/replay.hpp"

namespace sharecheck::trace {

// Whether the tracer records an argument of this function on its return. It names only common ones.
bool has_output_argument(std::string_view function);

class Trimming {
public:
    explicit Trimming(Trimmed told) : told_(told) {}

    void saw_signature(const Signature& signature);
    void saw_return_of_output_call() { saw_output_call_ = true; }

    // Once all calls have been read, this weakens or removes the findings that a missing call could explain, and says
    // so in `result`. `lacks_start` tells that the calls themselves show a gap.
    void review(std::vector<Finding>& findings, const Reader& reader, bool lacks_start, Replayed& result) const;

private:
    enum class Writer : std::uint8_t { tracer, rewriting_tool, either, other };

    Writer writer(const Reader& reader) const;

    Trimmed told_;
    bool saw_output_call_ = false;
    bool has_foreign_ids_ = false;
};

}  // namespace sharecheck::trace
