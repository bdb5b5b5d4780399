// Display lists. A list keeps the steps that matter to the model, and calling it takes them again.
// For the thread that has the context current.
#pragma once

#include "rules/objects/state/recording.hpp"

namespace sharecheck {

// For the font functions, whose lists hold nothing that we follow. It needs the process's lock.
void define_font(GlState& state, const Site& site, Word first, Word count);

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
