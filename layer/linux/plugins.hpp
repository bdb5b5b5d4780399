// Libraries that a preloaded export misses. Any thread. Callers hold a KeepErrors.
#pragma once

namespace sharecheck {

// A library opened with RTLD_DEEPBIND binds to its GL library before us. Taking the flag away would change the
// program, so the report names the library as unchecked. Noting one needs no KeepErrors.
void note_deep_binding(const char* name);
void check_deep_bindings();

}  // namespace sharecheck
