// Display lists. A list keeps the steps that matter to the model, and calling it takes them again.
// For the thread that has the context current.
#pragma once

#include <span>

#include "rules/objects/gl_state.hpp"

namespace sharecheck {

// These three are for a context that is compiling. They return true when the call is not to be executed now.
bool append_step(const GlCall& call, std::function<void(GlCall&)> step);
bool record_draw(const GlCall& call);
bool record_inside_begin(const GlCall& call, bool inside);

// Keeps the making of a std::function out of the ordinary call, which would otherwise put its arguments in memory.
template <class Step>
[[gnu::noinline, gnu::cold]] bool record_step(const GlCall& call, Step step) {
    return append_step(call, std::move(step));
}

// Needs the model's lock. For glGenLists and the font functions.
void define_empty_lists(GlState& state, const Site& site, Word first, Word count);

void generate_lists(const GlCall& call, Word first, Word count);
void delete_lists(const GlCall& call, Word first, Word count);
void new_list(const GlCall& call, Word name, Word mode);
void end_list(const GlCall& call);
inline void set_list_base(const GlCall& call, Word base) { call.state.switches.list_base = base; }
void call_list(const GlCall& call, Word name);

// The size of glCallLists' array.
std::size_t list_bytes(const GlCall& call, Word count, Word type);
void call_lists(const GlCall& call, Word type, std::span<const std::uint8_t> bytes);

}  // namespace sharecheck
