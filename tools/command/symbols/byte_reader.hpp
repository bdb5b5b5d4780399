// Reads little-endian numbers and strings from bytes that may be cut short or corrupt. One thread for each reader.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace sharecheck {

// The part of a file that was being read is of no use. The rest of it may be.
struct Malformed : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Every function throws Malformed rather than read past the end.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes, std::uint64_t position = 0) : bytes_(bytes) { skip(position); }

    std::size_t position() const { return position_; }
    std::size_t left() const { return bytes_.size() - position_; }

    std::string_view take(std::uint64_t count) {
        if (count > left()) throw Malformed("data ends too soon");
        const std::string_view taken(bytes_.data() + position_, count);
        position_ += count;
        return taken;
    }
    void skip(std::uint64_t count) { take(count); }

    std::uint64_t number(std::uint64_t size) {
        if (size > 8) throw Malformed("a number is too wide");
        const char* bytes = take(size).data();
        std::uint64_t value = 0;
        while (size > 0) value = value << 8 | static_cast<unsigned char>(bytes[--size]);
        return value;
    }
    std::uint8_t u8() { return number(1); }
    std::uint16_t u16() { return number(2); }
    std::uint32_t u32() { return number(4); }

    std::uint64_t uleb() { return leb(false); }
    // In two's complement, so that adding it wraps and never overflows.
    std::uint64_t sleb() { return leb(true); }

    // Up to a zero byte, which it passes.
    std::string_view text() {
        const std::string_view found = take(bytes_.substr(position_).find('\0'));
        skip(1);
        return found;
    }

private:
    std::uint64_t leb(bool is_signed) {
        std::uint64_t value = 0;
        for (unsigned shift = 0; shift < 64; shift += 7) {
            const std::uint64_t byte = u8();
            value |= (byte & 0x7F) << shift;
            if (byte & 0x80) continue;
            return is_signed && (byte & 0x40) && shift + 7 < 64 ? value | ~std::uint64_t{0} << (shift + 7) : value;
        }
        throw Malformed("a number is too long");
    }

    std::string_view bytes_;
    std::size_t position_ = 0;
};

}  // namespace sharecheck
