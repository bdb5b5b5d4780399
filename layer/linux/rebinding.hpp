// References that the dynamic loader has wrongly bound to our exports. Any thread. Callers hold a KeepErrors.
#pragma once

namespace sharecheck {

// A hand-written loader may keep its pointers in global variables that are named like the functions. In a shared
// library, the dynamic loader binds those names to our exports instead. This points them back, and must run before a
// lookup returns the first pointer.
void restore_variables();

// A plugin that was opened with RTLD_LOCAL may bring a GL library of its own, while an export can lead to only one.
// separate_plugin points its references to spare slots, and must run before a lookup returns a function of the plugin.
// Both take a handle that the caller keeps open.
bool brings_own_gl(void* plugin);
void separate_plugin(void* plugin);

}  // namespace sharecheck
