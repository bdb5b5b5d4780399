// Runs GLSL's preprocessor as far as the text alone decides it. What depends on the driver's own macros is kept, and
// marked. The result views the text.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "rules/objects/glsl/lexer.hpp"

namespace sharecheck::glsl {

struct Macro {
    std::optional<std::vector<Token>> parameters;
    std::vector<Token> body;  // Of all its definitions, if it is uncertain.
    bool uncertain = false;   // Defined or undefined under a condition that we cannot decide.
};

struct Preprocessed {
    std::vector<Token> tokens;
    std::vector<bool> conditional;     // For each token: the driver may leave it out.
    std::map<Token, Macro> macros;     // Those that are left in the tokens, and those that they use.
    std::deque<std::string> pastings;  // What the tokens made by ## view.
    bool is_whole = true;              // False when the macros were too much work.
};

Preprocessed preprocess(std::string_view text);

}  // namespace sharecheck::glsl
