// Where each of our entry points forwards to. Any thread; no lock.
//
// Slot N belongs to Function N, and serves our export and every lookup that finds the same function. When a lookup
// finds another implementation of it, that one gets a spare slot, so that each call reaches the code it would reach
// without us.
#pragma once

#include "layer/slot_layout.h"
#include "rules/functions.hpp"
#include "rules/shared.hpp"

namespace sharecheck {

inline constexpr std::size_t slot_count = function_count + SHARECHECK_SPARE_SLOTS;

// A plain function's stub jumps through its entry whenever the gate is open, so until its target is found the entry
// leads to the stub's own slow path. The other entries are null until then.
extern "C" std::atomic<void*> sharecheck_targets[slot_count];

// Before any gate opens.
void prepare_slots();
// Ends the process as the loader would, if the function exists nowhere.
void* find_target(Function function, std::uintptr_t caller);
// What a lookup of `name` returns to the program, when without us it would return `target`.
void* entry_for(const char* name, void* target, std::uintptr_t caller);
// The entry of a spare slot that leads to `target`, or `target` itself when none is left.
void* spare_entry(Function function, void* target);
// False in a process that has neither called nor looked up any of our functions.
bool has_targets();
// Whether a library that served the program has been unloaded since.
bool has_unloaded_targets();
// For a module that was unloaded.
void forget_targets(std::uintptr_t start, std::uintptr_t end);

// The slow path of every stub, called with the program's arguments saved. Returns where to jump.
// `code` is a function's number, or the bitwise complement of a spare slot's index.
extern "C" void* sharecheck_enter_slot(std::uint32_t code, std::uintptr_t caller);

}  // namespace sharecheck
