// Libraries that a preloaded export misses or wrongly captures. Any thread. Callers hold a KeepErrors.
#pragma once

namespace sharecheck {

// A library opened with RTLD_DEEPBIND binds to its GL library before us. Taking the flag away would change the
// program, so the report names the library as unchecked. Noting one needs no KeepErrors.
void note_deep_binding(const char* name);
void check_deep_bindings();

// A hand-written loader may keep its pointers in global variables that are named like the functions. In a shared
// library, the dynamic loader binds those names to our exports instead. This points them back, and must run before a
// lookup returns the first pointer.
void restore_variables();

}  // namespace sharecheck
