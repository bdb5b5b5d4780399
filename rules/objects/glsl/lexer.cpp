#include "rules/objects/glsl/lexer.hpp"

#include <algorithm>
#include <charconv>

namespace sharecheck::glsl {
namespace {

bool is_letter(char letter) {
    return letter == '_' || (letter >= '0' && letter <= '9') || ((letter | 32) >= 'a' && (letter | 32) <= 'z');
}

bool skip_continuation(std::string_view& text) {
    if (!text.starts_with("\\\n") && !text.starts_with("\\\r\n")) return false;
    text.remove_prefix(text.find('\n') + 1);
    return true;
}

// Skips one space, comment or continuation.
bool skip_blank(std::string_view& text) {
    if (text.starts_with("//")) {
        while (!text.empty() && text[0] != '\n')
            if (!skip_continuation(text)) text.remove_prefix(1);
    } else if (text.starts_with("/*")) {
        text.remove_prefix(std::min(text.find("*/", 2), text.size() - 2) + 2);
    } else if (text[0] <= ' ' && text[0] != '\n') {
        text.remove_prefix(1);
    } else {
        return skip_continuation(text);
    }
    return true;
}

}  // namespace

Token take_token(std::string_view& text) {
    while (!text.empty() && skip_blank(text)) continue;
    if (text.empty()) return {};
    std::size_t length = is_letter(text[0]) ? std::ranges::find_if_not(text, is_letter) - text.begin() : 1;
    if (text.size() > 1 && Token("+-*/%&|^<>=!#").find(text[0]) != Token::npos &&
        (text[1] == '=' || (text[1] == text[0] && text[0] != '!')))
        length = 2;
    const Token token = text.substr(0, length);
    text.remove_prefix(length);
    return token;
}

bool is_word(Token token) { return !token.empty() && is_letter(token[0]); }

std::optional<unsigned> plain_number(Token token) {
    if (token.ends_with('u') || token.ends_with('U')) token.remove_suffix(1);
    if (token.size() > 1 && token[0] == '0') return std::nullopt;
    unsigned value = 0;
    const auto [end, error] = std::from_chars(token.data(), token.data() + token.size(), value);
    return error == std::errc{} && end == token.data() + token.size() ? std::optional(value) : std::nullopt;
}

}  // namespace sharecheck::glsl
