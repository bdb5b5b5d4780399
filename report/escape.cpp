#include "report/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace sharecheck {
namespace {

std::uint32_t code_point(std::string_view character) {
    const auto lead = static_cast<unsigned char>(character.front());
    if (character.size() == 1) return lead;
    std::uint32_t code = lead & (0x7FU >> character.size());
    for (const char byte : character.substr(1)) code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
    return code;
}

// C1 controls, line separators, bidirectional overrides, and the two characters that XML forbids.
bool disturbs_display(std::uint32_t code) {
    return (code >= 0x80 && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
           code == 0xFFFE || code == 0xFFFF;
}

// Unicode's white space, but for the characters that a printable line cannot hold.
bool is_space(std::uint32_t code) {
    return code == ' ' || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F ||
           code == 0x205F || code == 0x3000;
}

std::size_t indentation_of(std::string_view line) {
    std::size_t size = 0;
    while (const std::size_t length = utf8_length(line.substr(size))) {
        if (!is_space(code_point(line.substr(size, length)))) break;
        size += length;
    }
    return size;
}

}  // namespace

std::size_t utf8_length(std::string_view text) {
    if (text.empty()) return 0;
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (text.size() < length) return 0;
    for (const char byte : text.substr(1, length - 1))
        if ((static_cast<unsigned char>(byte) & 0xC0) != 0x80) return 0;
    const std::uint32_t code = code_point(text.substr(0, length));
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

std::string valid_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = utf8_length(text);
        result += length ? text.substr(0, length) : replacement_character;
        text.remove_prefix(length ? length : 1);
    }
    return result;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = utf8_length(text);
        const std::string_view character = text.substr(0, length ? length : 1);
        const std::uint32_t code = code_point(character);
        if (length == 0 || code < 0x20 || code == 0x7F)
            result += fmt::format("\\x{:02x}", code);
        else if (disturbs_display(code))
            result += fmt::format("\\u{:04x}", code);
        else
            result += character;
        text.remove_prefix(character.size());
    }
    return result;
}

std::string without_log_marks(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; (at = text.find("##")) != text.npos; text.remove_prefix(at + 1)) {
        const std::string_view rest = text.substr(at + 2);
        const bool is_mark = rest.starts_with('[') || rest.starts_with("vso[") || rest.starts_with("teamcity[");
        result.append(text.substr(0, at)).append(is_mark ? "\\u0023" : "#");
    }
    result += text;
    return result;
}

std::string without_leading_colons(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
        const std::size_t start = indentation_of(line);
        if (line.substr(start).starts_with("::"))
            result.append(line.substr(0, start)).append("\\u003a").append(line.substr(start + 1));
        else
            result += line;
        text.remove_prefix(line.size());
    }
    return result;
}

}  // namespace sharecheck
