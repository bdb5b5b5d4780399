// How the reading of a capture ended.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace sharecheck::trace {

struct Ending {
    enum class Kind : std::uint8_t {
        clean,
        cut_off,  // As a crash leaves it. Everything before the cut was delivered.
        corrupt,  // Everything before the damage was delivered.
        refused,  // Unreadable, or not a capture that we can check.
    };
    Kind kind = Kind::clean;
    std::string message;       // One line without the file's name; empty when clean.
    std::uint64_t offset = 0;  // In the unpacked stream.
};

// Unwinds the reader's layers. Reader turns it into an Ending, so its callers never see one.
class Stop : public std::runtime_error {
public:
    Stop(Ending::Kind kind, const std::string& cause) : std::runtime_error(cause), kind_(kind) {}
    Ending::Kind kind() const { return kind_; }

private:
    Ending::Kind kind_;
};

}  // namespace sharecheck::trace
