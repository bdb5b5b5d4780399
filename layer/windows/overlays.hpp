// An overlay hooks a function by writing a jump over its start. If it asked GetProcAddress for wglSwapBuffers, it has
// hooked our entry point, which gdi32's SwapBuffers does not pass on its way to the real one. platform::way_to then
// leads the call through our entry point instead. Any thread.
#pragma once

namespace sharecheck {

// From DllMain, before any entry point is handed out.
void remember_entry_code();

}  // namespace sharecheck
