// Reads the stream's bytes, numbers and strings across a container's pieces. Running out of them throws Stop.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "trace/container.hpp"

namespace sharecheck::trace {

class Cursor {
public:
    void open(std::unique_ptr<Container> container) { container_ = std::move(container); }

    std::uint64_t offset() const { return end_offset_ - available(); }
    bool at_end() { return position_ == end_ && !advance(0); }

    std::uint8_t byte() {
        if (position_ == end_) [[unlikely]]
            refill(0);
        return *position_++;
    }

    std::uint64_t number() {
        if (available() < longest_number) [[unlikely]]
            return number_across_pieces();
        const std::uint8_t* next = position_;
        const std::uint64_t value = decode_number([&] { return *next++; });
        position_ = next;
        return value;
    }

    // A length or an id; `what` names it in the message when it exceeds `limit`.
    std::uint64_t number(std::uint64_t limit, const char* what) {
        const std::uint64_t value = number();
        if (value > limit) [[unlikely]]
            over_limit(what, value, limit);
        return value;
    }

    void skip(std::uint64_t count) {
        if (count > available()) [[unlikely]]
            return skip_across_pieces(count);
        position_ += count;
    }

    void copy(void* to, std::size_t count);
    // A string of which at most `kept` bytes are returned.
    std::string text(std::size_t kept);
    std::string name();
    void skip_name();

private:
    static constexpr std::size_t longest_number = 10;

    template <typename NextByte>
    static std::uint64_t decode_number(NextByte next_byte) {
        std::uint64_t value = next_byte();
        if (value < 0x80) return value;
        value &= 0x7f;
#pragma GCC unroll 9
        for (unsigned shift = 7; shift < 7 * longest_number; shift += 7) {
            const std::uint64_t part = next_byte();
            value |= (part & 0x7f) << shift;
            if (part < 0x80) return value;
        }
        endless_number();
    }

    std::size_t available() const { return static_cast<std::size_t>(end_ - position_); }
    bool advance(std::uint64_t ignored);
    void refill(std::uint64_t ignored);
    std::uint64_t number_across_pieces();
    void skip_across_pieces(std::uint64_t count);
    [[noreturn]] static void endless_number();
    [[noreturn]] static void over_limit(const char* what, std::uint64_t value, std::uint64_t limit);

    const std::uint8_t* position_ = nullptr;
    const std::uint8_t* end_ = nullptr;
    std::uint64_t end_offset_ = 0;
    std::unique_ptr<Container> container_;
};

// Throws Stop for a corrupt stream, with `cause` followed by `number`.
[[noreturn]] void corrupt(const char* cause, std::uint64_t number);

}  // namespace sharecheck::trace
