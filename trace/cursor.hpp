// Reads the stream's bytes, numbers and strings across a container's pieces. Running out of them throws Stop.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <string>

#include "trace/container.hpp"

namespace sharecheck::trace {

constexpr std::size_t longest_number = 10;

template <typename Input>
[[gnu::always_inline]] inline std::uint64_t decode_number(Input& input) {
    std::uint64_t value = input.byte();
    if (value < 0x80) return value;
    value &= 0x7f;
#pragma GCC unroll 9
    for (unsigned shift = 7; shift < 7 * longest_number; shift += 7) {
        const std::uint64_t part = input.byte();
        value |= (part & 0x7f) << shift;
        if (part < 0x80) return value;
    }
    return input.endless_number();
}

// Reads a few items from bytes that are known to be there, so that one bounds check serves them all. It is a plain
// value, which the compiler keeps in registers. Nothing is consumed until Cursor::accept is given it.
class Lookahead {
public:
    // How much may be read after has_room() was true.
    static constexpr std::size_t room = 4 * longest_number;

    bool has_room() const { return end_ - next_ >= static_cast<std::ptrdiff_t>(room); }
    std::uint8_t byte() { return *next_++; }
    [[gnu::always_inline]] std::uint64_t number() { return decode_number(*this); }
    void copy(void* to, std::size_t count) {
        std::memcpy(to, next_, count);
        next_ += count;
    }
    // The cursor will meet the number again, and report it at its own offset.
    std::uint64_t endless_number() {
        valid_ = false;
        return 0;
    }

private:
    friend class Cursor;
    Lookahead(const std::uint8_t* next, const std::uint8_t* end) : next_(next), end_(end) {}

    const std::uint8_t* next_;
    const std::uint8_t* end_;
    bool valid_ = true;
};

class Cursor {
public:
    void open(std::unique_ptr<Container> container) { container_ = std::move(container); }

    std::uint64_t offset() const { return end_offset_ - available(); }
    bool at_end() { return position_ == end_ && !advance(0); }
    Bytes rest_of_piece() const { return {position_, end_}; }

    Lookahead look_ahead() const { return {position_, end_}; }
    // Returns false, and consumes nothing, if a number was corrupt.
    [[nodiscard]] bool accept(const Lookahead& ahead) {
        if (ahead.valid_) position_ = ahead.next_;
        return ahead.valid_;
    }

    [[gnu::always_inline]] std::uint8_t byte() {
        if (position_ == end_) [[unlikely]]
            refill(0);
        return *position_++;
    }

    [[gnu::always_inline]] std::uint64_t number() {
        if (Lookahead ahead = look_ahead(); ahead.has_room()) [[likely]] {
            const std::uint64_t value = ahead.number();
            if (accept(ahead)) [[likely]]
                return value;
        }
        return number_byte_by_byte();
    }

    // A length or an id; `what` names it in the message when it exceeds `limit`.
    [[gnu::always_inline]] std::uint64_t number(std::uint64_t limit, const char* what) {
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
    [[noreturn]] static std::uint64_t endless_number();

private:
    std::size_t available() const { return static_cast<std::size_t>(end_ - position_); }
    bool advance(std::uint64_t ignored);
    void refill(std::uint64_t ignored);
    std::uint64_t number_byte_by_byte();
    void skip_across_pieces(std::uint64_t count);
    [[noreturn]] static void over_limit(const char* what, std::uint64_t value, std::uint64_t limit);

    const std::uint8_t* position_ = nullptr;
    const std::uint8_t* end_ = nullptr;
    std::uint64_t end_offset_ = 0;
    std::unique_ptr<Container> container_;
};

// Throws Stop for a corrupt stream, with `cause` followed by `number`.
[[noreturn]] void corrupt(const char* cause, std::uint64_t number);

}  // namespace sharecheck::trace
