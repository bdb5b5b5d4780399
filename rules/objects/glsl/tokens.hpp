// Preprocessed GLSL text, with its brackets paired. It views the text.
#pragma once

#include "rules/objects/glsl/preprocessor.hpp"

namespace sharecheck::glsl {

class Tokens {
public:
    explicit Tokens(std::string_view text);

    std::size_t size() const { return text_.tokens.size(); }
    // Empty outside the text.
    Token operator[](std::size_t index) const { return index < size() ? text_.tokens[index] : Token{}; }
    // The driver's preprocessor may leave it out.
    bool is_conditional(std::size_t index) const { return text_.conditional[index] || !text_.is_whole; }
    // Those that could not be expanded.
    const std::map<Token, Macro>& macros() const { return text_.macros; }
    // Nothing was lost to the preprocessor, and each bracket has its partner.
    bool is_well_formed() const { return text_.is_whole && is_balanced_; }

    // The index after the bracket that closes the one at `index`, or else the next index.
    std::size_t past(std::size_t index) const { return index < size() ? past_[index] : size(); }
    // The name at `index` is the first that a declaration declares.
    bool follows_type(std::size_t index) const;

private:
    Preprocessed text_;
    std::vector<std::size_t> past_;
    bool is_balanced_ = true;
};

}  // namespace sharecheck::glsl
