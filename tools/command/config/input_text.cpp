#include "tools/command/config/input_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "report/escape.hpp"
#include "report/files.hpp"
#include "report/json.hpp"

namespace sharecheck {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

struct Encoding {
    std::size_t width = 1;
    bool big_endian = false;
};

// Both kinds of file start with an ASCII character, so the zero bytes around it stand in for a missing mark.
Encoding detect(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
    if (bytes.starts_with("\xFF\xFE")) return {2, false};
    if (bytes.starts_with("\xFE\xFF")) return {2, true};
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) return {2, bytes[0] == '\0'};
    return {};
}

[[noreturn]] void fail(const std::string& file_name, std::string_view text_before, std::string_view cause) {
    throw InputError(fmt::format("{}:{}: {}", file_name, 1 + std::ranges::count(text_before, '\n'), cause));
}

void append_utf8(std::string& text, std::uint32_t code) {
    const int continuations = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    const std::uint32_t lead = continuations ? 0xFF80U >> continuations : 0;
    text += static_cast<char>(lead | code >> 6 * continuations);
    for (int index = continuations - 1; index >= 0; --index) text += static_cast<char>(0x80 | (code >> 6 * index & 63));
}

std::string transcode(std::string_view bytes, Encoding encoding, const std::string& file_name) {
    std::string text;
    const auto next_unit = [&] {
        if (bytes.size() < encoding.width) fail(file_name, text, "the file is cut off inside a character");
        std::uint32_t unit = 0;
        for (std::size_t index = 0; index < encoding.width; ++index)
            unit =
                unit << 8 | static_cast<unsigned char>(bytes[encoding.big_endian ? index : encoding.width - 1 - index]);
        bytes.remove_prefix(encoding.width);
        return unit;
    };
    while (!bytes.empty()) {
        std::uint32_t code = next_unit();
        if (encoding.width == 2 && (code & 0xFC00) == 0xD800)
            if (const std::uint32_t low = next_unit(); (low & 0xFC00) == 0xDC00)
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        if ((code >= 0xD800 && code < 0xE000) || code > 0x10FFFF)
            fail(file_name, text, fmt::format("not valid UTF-{}; save the file as UTF-8", 8 * encoding.width));
        append_utf8(text, code);
    }
    return text;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file_name) {
    std::string transcoded;
    if (const Encoding encoding = detect(bytes); encoding.width > 1)
        bytes = transcoded = transcode(bytes, encoding, file_name);
    // `copy` ends a file with Ctrl-Z.
    if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);

    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const std::size_t length = utf8_length(bytes);
        if (length == 0 || bytes.front() == '\0')
            fail(file_name, text,
                 fmt::format("byte 0x{:02x} is not UTF-8 text; the file is cut off, binary or in a legacy code page "
                             "(save it as UTF-8)",
                             static_cast<unsigned char>(bytes.front())));
        // Joining files leaves a mark at the start of a later line.
        const bool mark = bytes.starts_with(byte_order_mark) && (text.empty() || text.back() == '\n');
        if (bytes.front() == '\r') {
            if (!bytes.starts_with("\r\n") && !bytes.starts_with("\r\r\n")) text += '\n';
        } else if (!mark) {
            text += bytes.substr(0, length);
        }
        bytes.remove_prefix(length);
    }
    return text;
}

std::string read_text(const std::string& path) { return decode_text(read_file(path), path); }

#ifdef _WIN32
std::filesystem::path to_path(const std::string& utf8) { return to_wide(utf8); }
std::string from_path(const std::filesystem::path& path) { return to_utf8(path.native()); }
#else
std::filesystem::path to_path(const std::string& utf8) { return utf8; }
std::string from_path(const std::filesystem::path& path) { return path.native(); }
#endif

}  // namespace sharecheck
