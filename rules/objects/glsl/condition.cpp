#include "rules/objects/glsl/condition.hpp"

#include <algorithm>
#include <cstdint>

namespace sharecheck::glsl {
namespace {

using Value = std::optional<std::int64_t>;

// 0 for what is no operator of those that shaders use in conditions.
int precedence_of(Token sign) {
    constexpr std::pair<Token, int> operators[] = {{"||", 1}, {"&&", 2}, {"==", 3}, {"!=", 3}, {"<", 4},
                                                   {">", 4},  {"<=", 4}, {">=", 4}, {"+", 5},  {"-", 5}};
    const auto* const found = std::ranges::find(operators, sign, &std::pair<Token, int>::first);
    return found == std::end(operators) ? 0 : found->second;
}

Value combine(Value left, Token sign, Value right) {
    if (sign == "||" && (left.value_or(0) || right.value_or(0))) return 1;
    if (sign == "&&" && (left == 0 || right == 0)) return 0;
    if (!left || !right) return std::nullopt;
    if (sign == "||" || sign == "&&") return sign == "&&";
    if (sign == "+" || sign == "-") return sign == "+" ? *left + *right : *left - *right;
    if (sign == "!=") return *left != *right;
    return *left == *right ? sign.ends_with('=') : sign.starts_with(*left < *right ? '<' : '>');
}

class Evaluation {
public:
    explicit Evaluation(std::span<const Token> tokens) : rest_(tokens) {}

    Value whole() {
        const Value value = expression(1);
        return rest_.empty() && !broken_ ? value : std::nullopt;
    }

private:
    Token take() {
        const Token token = rest_.empty() ? Token{} : rest_.front();
        rest_ = rest_.subspan(!rest_.empty());
        return token;
    }

    Value operand() {
        const Token token = take();
        if (token == "!") {
            const Value inner = operand();
            return inner ? Value(!*inner) : std::nullopt;
        }
        if (token == "(") {
            const Value inner = expression(1);
            broken_ |= take() != ")";
            return inner;
        }
        broken_ |= !is_word(token);
        return plain_number(token);
    }

    Value expression(int loosest) {
        Value value = operand();
        while (!rest_.empty() && precedence_of(rest_.front()) >= loosest) {
            const Token sign = take();
            value = combine(value, sign, expression(precedence_of(sign) + 1));
        }
        return value;
    }

    std::span<const Token> rest_;
    bool broken_ = false;
};

}  // namespace

std::optional<bool> evaluate(std::span<const Token> expression) {
    constexpr std::size_t longest = 256;  // It bounds the recursion too.
    const Value value = expression.size() <= longest ? Evaluation(expression).whole() : std::nullopt;
    return value ? std::optional(*value != 0) : std::nullopt;
}

}  // namespace sharecheck::glsl
