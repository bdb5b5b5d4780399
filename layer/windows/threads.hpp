// How threads end, one by one or all at once with the process. Any thread.
//
// Our DllMain hears of a thread's end before the program's thread-local destructors run, and those may still release
// its context. So the thread only departs there, and the model ends it once Windows says that it is gone.
#pragma once

namespace sharecheck {

// From DllMain. `at_start` is true when the DLL is loaded with the program, and so on its main thread.
void note_loading_thread(bool at_start);
void depart_thread();
void end_departed_threads();

// Stands in for ExitProcess.
[[noreturn]] void __stdcall exit_process(unsigned status);
// True once the other threads may have been killed, with any lock held.
bool is_exiting();
// From DllMain, after the program's destructors.
void finish_process();

}  // namespace sharecheck
