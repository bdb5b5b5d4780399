// Display lists. A list keeps the steps that matter to the model, and calling it takes them again.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/recording.hpp"

namespace sharecheck {

// A call that makes more is not followed.
inline constexpr Word most_lists_per_call = 1 << 20;

// For the font functions, whose lists hold nothing that we follow. It needs the process's lock.
void define_font(GlState& state, Reporter& report, Word first, Word count);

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
