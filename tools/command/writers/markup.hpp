// Escapes text for XML and HTML, in content and in quoted attributes alike.
#pragma once

#include <string>
#include <string_view>

namespace sharecheck {

// Takes printable lines (see report/escape.hpp), since XML cannot hold control characters at all.
inline std::string escape_markup(std::string_view text) {
    std::string result;
    for (const char letter : text) {
        switch (letter) {
            case '&': result += "&amp;"; break;
            case '<': result += "&lt;"; break;
            case '>': result += "&gt;"; break;
            case '"': result += "&quot;"; break;
            default: result += letter;
        }
    }
    return result;
}

}  // namespace sharecheck
