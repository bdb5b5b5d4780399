#include "rules/objects/glsl/tokens.hpp"

#include <algorithm>
#include <array>

namespace sharecheck::glsl {

Tokens::Tokens(std::string_view text) : text_(preprocess(text)), past_(size()) {
    constexpr Token opening = "([{", closing = ")]}";
    std::array<std::vector<std::size_t>, 3> open;
    for (std::size_t index = 0; index < size(); ++index) {
        const char first = text_.tokens[index][0];
        past_[index] = index + 1;
        if (const std::size_t kind = opening.find(first); kind != Token::npos) {
            past_[index] = size();
            open[kind].push_back(index);
        }
        const std::size_t kind = closing.find(first);
        if (kind == Token::npos) continue;
        is_balanced_ = is_balanced_ && !open[kind].empty();
        if (open[kind].empty()) continue;
        past_[open[kind].back()] = index + 1;
        open[kind].pop_back();
    }
    is_balanced_ = is_balanced_ && std::ranges::all_of(open, &std::vector<std::size_t>::empty);
}

bool Tokens::follows_type(std::size_t index) const {
    const Token before = (*this)[index - 1];
    return is_word((*this)[index]) && (before == "]" || is_word(before)) && before != "else" && before != "return" &&
           before != "do";
}

}  // namespace sharecheck::glsl
