// A finding as people and other programs read it: self-contained, with no reference into the model.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rules/history.hpp"

namespace sharecheck {

// Strings hold the bytes that the program gave, which need not be UTF-8. Unknown ones are empty.
struct Frame {
    std::string function;
    std::string file;
    std::uint32_t line = 0;
    std::string module;  // The file name alone.
    // What symbolising needs. The offset lies inside the call instruction, and counts from the load bias of an ELF
    // module or the image base of a PE module.
    std::string module_path;
    std::string build_id;
    std::optional<std::uint64_t> offset;
    // Set for a frame that a runtime gave, such as "python" or "java". Such a frame has no offset.
    std::string language;
    // The name that release 0.1.0 gave, where it was another: a Rust name with its hash, say.
    std::string symbol;
    std::string source_line;  // The text of `line`, for a blamed frame.
};
using Stack = std::vector<Frame>;

struct ThreadName {
    std::uint32_t id = 0;  // From 1 in a live process; as `apitrace dump` numbers them in a capture.
    std::string name;
};

// One call of the program.
struct Place {
    std::string call;  // Empty when no call is to blame, as at thread exit.
    ThreadName thread;
    Stack stack;
    std::optional<std::uint64_t> call_no;  // Captures only.
    Moment moment = 0;
};

struct Related {
    std::string what;
    Place place;
};

struct ObjectName {
    std::string kind;
    std::uint64_t name = 0;
    std::string label;
};

enum class DriverAnswer : std::uint8_t { unknown, accepted, rejected };

// The reason of a finding that the program has muted through sharecheck.h.
inline constexpr const char* muted_reason = "muted by the program";

struct Violation {
    std::string rule;
    Severity severity = Severity::error;
    std::string api;  // Empty when the process has used no window-system API.
    std::uint64_t count = 1;
    std::string message;
    Place place;
    std::optional<std::uint64_t> frame;  // Captures only.
    DriverAnswer driver = DriverAnswer::unknown;
    std::vector<Related> related;
    std::vector<std::uint32_t> contexts;
    std::vector<ObjectName> objects;
    // Equal for the violations of one process that one mistake has led to. Empty when the check cannot tell.
    std::string cause;
    std::string source, fix;  // The catalogue's, unless the check knows better.
    // False in the reports of release 0.1.0, which counted a GL call by its return address alone.
    bool callers_apart = false;

    // Set once the violation is part of a report.
    std::uint32_t process = 0;           // An index into Report::processes.
    std::vector<std::uint32_t> also_in;  // Further processes, whose duplicates were merged into this violation.
    std::string fingerprint, site_fingerprint;
    std::optional<std::uint32_t> same_cause_as;  // An index into Report::violations: the one that is printed in full.
    std::optional<std::string> suppressed;       // The reason.
    bool in_baseline = false;
};

}  // namespace sharecheck
