#include "tools/command/symbols/rust/punycode.hpp"

#include <algorithm>
#include <vector>

#include "tools/command/symbols/byte_reader.hpp"

namespace sharecheck {
namespace {

constexpr std::string_view punycode_digits = "abcdefghijklmnopqrstuvwxyz0123456789";
constexpr std::uint64_t radix = punycode_digits.size(), least_threshold = 1, most_threshold = 26;

std::uint64_t read_delta(ByteReader& reader, std::uint64_t bias) {
    std::uint64_t delta = 0, weight = 1;
    for (std::uint64_t level = radix;; level += radix) {
        const std::size_t digit = punycode_digits.find(reader.take(1));
        if (digit == std::string_view::npos || weight > UINT32_MAX) throw Malformed("not Punycode");
        delta += digit * weight;
        const std::uint64_t threshold = std::clamp(level - std::min(level, bias), least_threshold, most_threshold);
        if (digit < threshold) return delta;
        weight *= radix - threshold;
    }
}

std::uint64_t next_bias(std::uint64_t damped_delta, std::uint64_t letters) {
    constexpr std::uint64_t span = radix - least_threshold, skew = 38;
    std::uint64_t delta = damped_delta + damped_delta / letters, bias = 0;
    for (; delta > span * most_threshold / 2; delta /= span) bias += radix;
    return bias + (span + 1) * delta / (delta + skew);
}

}  // namespace

std::string utf8_of(std::uint64_t code_point) {
    if (code_point > 0x10FFFF || (code_point >= 0xD800 && code_point < 0xE000)) throw Malformed("not a character");
    if (code_point < 0x80) return {static_cast<char>(code_point)};
    const unsigned length = code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    std::string bytes(length, '\0');
    for (unsigned index = length - 1; index > 0; --index, code_point >>= 6)
        bytes[index] = static_cast<char>(0x80 | (code_point & 0x3F));
    bytes[0] = static_cast<char>(0xFF00 >> length | code_point);
    return bytes;
}

std::string from_punycode(std::string_view encoded) {
    const std::size_t separator = encoded.rfind('_');
    const std::string_view ascii = encoded.substr(0, separator == encoded.npos ? 0 : separator);
    std::vector<std::uint64_t> letters(ascii.begin(), ascii.end());
    std::uint64_t letter = 0x80, place = 0, bias = 72, damping = 700;
    for (ByteReader deltas(encoded.substr(separator + 1)); deltas.left() > 0; damping = 2) {
        const std::uint64_t delta = read_delta(deltas, bias), count = letters.size() + 1;
        bias = next_bias(delta / damping, count);
        letter += (place + delta) / count;
        place = (place + delta) % count;
        letters.insert(letters.begin() + static_cast<std::ptrdiff_t>(place++), letter);
    }
    std::string text;
    for (const std::uint64_t each : letters) text += utf8_of(each);
    return text;
}

}  // namespace sharecheck
