// A recorded call as the reader delivers it, and how a consumer says which parts it wants.
#pragma once

#include "trace/backtraces.hpp"
#include "trace/value.hpp"

namespace sharecheck::trace {

struct Signature {
    std::uint64_t id = 0;
    std::string name;
    Names arguments;
};

struct Interest {
    std::uint64_t arguments = 0;  // Bit N asks for argument N.
    std::uint64_t blobs = 0;      // Of those, the ones whose blob contents are wanted too.
    bool result = false;
    bool leave = false;     // Output arguments and the result are seen only in the leave event.
    std::uint32_t tag = 0;  // The consumer's own, such as a row of its dispatch table.
};

class Consumer {
public:
    virtual ~Consumer() = default;
    // Called once for each signature, before its first call. The reference lasts as long as the reader.
    virtual Interest interest_in(const Signature& signature) = 0;
};

struct Function {
    Interest interest;
    Signature signature;
};

struct Call {
    std::uint64_t number = 0;  // This and the thread are as `apitrace dump` numbers them.
    const Function* function = nullptr;
    std::uint32_t thread = 0;
    BacktraceId backtrace = 0;
    bool fake = false;             // Inserted by the tracer. Streams before version 6 do not say.
    ValueStore* values = nullptr;  // The reader's; null when nothing is kept.

    const std::string& name() const { return function->signature.name; }
    std::uint32_t tag() const { return function->interest.tag; }

    // On leave, the inputs are still there. apitrace records outputs even when the call failed.
    [[gnu::always_inline]] Value argument(std::size_t index) const {
        return values && index < function->signature.arguments.size() ? Value(*values, 1 + index) : Value();
    }
    Value result() const { return values ? Value(*values, 0) : Value(); }
};

// Other threads' events may come between a call's enter and its leave.
struct Event {
    enum class Kind : std::uint8_t { enter, leave, end };
    Kind kind = Kind::end;
    const Call* call = nullptr;  // Valid until the next event; null at the end.

    explicit operator bool() const { return kind != Kind::end; }
};

}  // namespace sharecheck::trace
