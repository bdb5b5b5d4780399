#include "rules/objects/glsl/control_flow.hpp"

#include <algorithm>

namespace sharecheck::glsl {
namespace {

bool has_condition(Token token) { return token == "if" || token == "switch" || token == "while" || token == "for"; }
bool has_bare_body(Token token) { return token == "else" || token == "do"; }
bool short_circuits(Token token) { return token == "?" || token == "&&" || token == "||"; }
bool ends_shader(Token token) { return token == "discard" || token == "demote" || token == "terminateInvocation"; }

}  // namespace

bool ControlFlow::surely_runs(std::size_t index) {
    notice(index);
    return index < left_at_ && (index < guarded_from_ || index >= guarded_until_) && !at_.is_conditional(index);
}

void ControlFlow::may_discard_at(std::size_t index) {
    may_discard_ = true;
    if (left_at_ == SIZE_MAX) left_at_ = at_[index + 1] == "(" ? at_.past(index + 1) : index + 1;
}

void ControlFlow::notice(std::size_t index) {
    const Token token = at_[index];
    if (ends_shader(token)) return may_discard_at(index);
    if (token == "return" && left_at_ == SIZE_MAX) left_at_ = end_of_expression(index);
    const auto macro = at_.macros().find(token);
    if (macro != at_.macros().end() && may_steer(macro->second, 0)) {
        left_at_ = std::min(left_at_, index);
        return may_discard_at(index);
    }
    if (index >= guarded_from_ && index < guarded_until_) return;
    // An `if` runs its condition for sure.
    if (has_condition(token)) guard(token == "if" ? at_.past(index + 1) : index, end_of_statement(index));
    if (has_bare_body(token)) guard(index, end_of_statement(index));
    if (short_circuits(token)) guard(index, end_of_expression(index));
    // A macro may drop an argument.
    if (macro != at_.macros().end() && macro->second.parameters) guard(index, at_.past(index + 1));
}

void ControlFlow::guard(std::size_t from, std::size_t until) {
    guarded_from_ = from;
    guarded_until_ = std::max(guarded_until_, until);
}

std::size_t ControlFlow::end_of_expression(std::size_t index) const {
    while (index < at_.size() && at_[index] != ";" && at_[index] != ")" && at_[index] != "]" && at_[index] != "}")
        index = at_.past(index);
    return index;
}

std::size_t ControlFlow::end_of_statement(std::size_t index) const {
    while (has_condition(at_[index]) || has_bare_body(at_[index]))
        index = has_condition(at_[index]) ? at_.past(index + 1) : index + 1;
    // A macro may stand for the statement's head.
    while (index < at_.size() && at_[index] != ";" && at_[index] != "{") index = at_.past(index);
    return at_.past(index);
}

// Whether what follows the macro may depend on a branch in it.
bool ControlFlow::may_steer(const Macro& macro, unsigned depth) {
    constexpr unsigned deepest = 16;
    if (const auto [known, is_new] = steering_.try_emplace(&macro, depth == deepest); !is_new || depth == deepest)
        return known->second;
    return steering_[&macro] = std::ranges::any_of(macro.body, [&](Token token) {
               const auto inner = at_.macros().find(token);
               return has_condition(token) || has_bare_body(token) || ends_shader(token) || token == "return" ||
                      short_circuits(token) || (inner != at_.macros().end() && may_steer(inner->second, depth + 1));
           });
}

}  // namespace sharecheck::glsl
