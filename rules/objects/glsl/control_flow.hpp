// Which tokens of a GLSL function run whenever the function does. When in doubt, it says that a token may not.
#pragma once

#include "rules/objects/glsl/tokens.hpp"

namespace sharecheck::glsl {

class ControlFlow {
public:
    explicit ControlFlow(const Tokens& tokens) : at_(tokens) {}

    // Takes each index of the function's body in turn.
    bool surely_runs(std::size_t index);
    // The call or the statement at `index` may end the shader.
    void may_discard_at(std::size_t index);
    bool may_discard() const { return may_discard_; }

private:
    void notice(std::size_t index);
    void guard(std::size_t from, std::size_t until);
    std::size_t end_of_expression(std::size_t index) const;
    std::size_t end_of_statement(std::size_t index) const;
    bool may_steer(const Macro& macro, unsigned depth);

    const Tokens& at_;
    std::size_t guarded_from_ = 0, guarded_until_ = 0;
    std::size_t left_at_ = SIZE_MAX;  // The function may have returned before this.
    bool may_discard_ = false;
    std::map<const Macro*, bool> steering_;
};

}  // namespace sharecheck::glsl
