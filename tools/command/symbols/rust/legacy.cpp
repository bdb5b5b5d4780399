#include <charconv>
#include <utility>

#include "tools/command/symbols/byte_reader.hpp"
#include "tools/command/symbols/rust/names.hpp"
#include "tools/command/symbols/rust/punycode.hpp"

namespace sharecheck {
namespace {

bool is_rust_hash(std::string_view part) {
    return part.size() == 17 && part.front() == 'h' && part.find_first_not_of("0123456789abcdef", 1) == part.npos;
}

// Takes what stands between two dollar signs.
std::string escaped_letter(std::string_view code) {
    constexpr std::pair<std::string_view, const char*> named[] = {{"SP", "@"}, {"BP", "*"}, {"RF", "&"}, {"LT", "<"},
                                                                  {"GT", ">"}, {"LP", "("}, {"RP", ")"}, {"C", ","}};
    for (const auto& [name, letter] : named)
        if (code == name) return letter;
    std::uint32_t number = 0;
    const char* end = code.data() + code.size();
    if (!code.starts_with('u') || std::from_chars(code.data() + 1, end, number, 16).ptr != end || number < ' ')
        throw Malformed("unknown escape");
    return utf8_of(number);
}

std::string unescaped(std::string_view part) {
    if (part.starts_with("_$")) part.remove_prefix(1);
    std::string text;
    for (ByteReader reader(part); reader.left() > 0;) {
        const std::string_view rest = part.substr(reader.position());
        if (rest.starts_with("..")) {
            reader.skip(2);
            text += "::";
        } else if (rest.starts_with('$')) {
            reader.skip(1);
            text += escaped_letter(reader.take(rest.substr(1).find('$')));
            reader.skip(1);
        } else {
            text += reader.take(1);
        }
    }
    return text;
}

}  // namespace

std::optional<std::string> legacy_rust_name(std::string_view symbol) try {
    if (!symbol.starts_with("_ZN")) return std::nullopt;
    symbol.remove_prefix(3);
    for (std::string name;;) {
        std::size_t length = 0;
        const auto [digits_end, error] = std::from_chars(symbol.data(), symbol.data() + symbol.size(), length);
        symbol.remove_prefix(digits_end - symbol.data());
        if (error != std::errc() || length > symbol.size()) return std::nullopt;
        const std::string_view part = symbol.substr(0, length);
        symbol.remove_prefix(length);
        // In C++ the parameters would follow. Here only a linker's or an optimiser's suffix may.
        if (symbol == "E" || symbol.starts_with("E.") || symbol.starts_with("E@"))
            return is_rust_hash(part) && !name.empty() ? std::optional(name) : std::nullopt;
        name += (name.empty() ? "" : "::") + unescaped(part);
    }
} catch (const Malformed&) {
    return std::nullopt;
}

}  // namespace sharecheck
