// glPushAttrib, glPushClientAttrib and their opposites. For the thread that has the context current.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

void push_attributes(const GlCall& call, Word mask);
void pop_attributes(const GlCall& call);
void push_client_attributes(const GlCall& call, Word mask);
void pop_client_attributes(const GlCall& call);

}  // namespace sharecheck
