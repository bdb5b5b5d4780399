#include "trace/cursor.hpp"

#include <algorithm>

#include "trace/ending.hpp"
#include "trace/limits.hpp"

namespace sharecheck::trace {

bool Cursor::advance(std::uint64_t ignored) {
    const Bytes piece = container_->next(ignored);
    position_ = piece.data();
    end_ = position_ + piece.size();
    end_offset_ += piece.size();
    return !piece.empty();
}

void Cursor::refill(std::uint64_t ignored) {
    if (!advance(ignored)) throw Stop(Ending::Kind::cut_off, "the stream ends early");
}

std::uint64_t Cursor::number_byte_by_byte() { return decode_number(*this); }

void Cursor::skip_across_pieces(std::uint64_t count) {
    while (count > available()) {
        count -= available();
        position_ = end_;
        refill(count);
    }
    position_ += count;
}

void Cursor::copy(void* to, std::size_t count) {
    auto* next = static_cast<std::uint8_t*>(to);
    while (count != 0) {
        if (position_ == end_) refill(0);
        const std::size_t part = std::min(count, available());
        next = std::copy_n(position_, part, next);
        position_ += part;
        count -= part;
    }
}

std::string Cursor::text(std::size_t kept) {
    const std::uint64_t length = number(limits::string_bytes, "string length");
    std::string result(std::min<std::uint64_t>(length, kept), '\0');
    copy(result.data(), result.size());
    skip(length - result.size());
    return result;
}

std::string Cursor::name() {
    std::string result(number(limits::name_bytes, "name length"), '\0');
    copy(result.data(), result.size());
    return result;
}

void Cursor::skip_name() { skip(number(limits::name_bytes, "name length")); }

std::uint64_t Cursor::endless_number() { throw Stop(Ending::Kind::corrupt, "a number is longer than 64 bits"); }

void Cursor::over_limit(const char* what, std::uint64_t value, std::uint64_t limit) {
    throw Stop(Ending::Kind::corrupt,
               std::string(what) + " " + std::to_string(value) + " exceeds the limit of " + std::to_string(limit));
}

void corrupt(const char* cause, std::uint64_t number) {
    throw Stop(Ending::Kind::corrupt, std::string(cause) + " " + std::to_string(number));
}

}  // namespace sharecheck::trace
