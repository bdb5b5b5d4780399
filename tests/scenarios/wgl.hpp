// The WGL back end's own handles, for scenarios that call WGL directly. Its surfaces are the DCs of hidden windows.
#pragma once

#include "tests/scenarios/gl.hpp"

// After GL's own headers, which it needs.
#include <GL/wglext.h>

// As GL(), for a function of a WGL extension. It needs no current context.
#define WGL(name, NAME) reinterpret_cast<PFN##NAME##PROC>(::scenario::find_wgl_function(#name))

namespace scenario {

// With no pixel format yet. `style` is that of its class: 0, CS_OWNDC or CS_CLASSDC.
HWND create_window(UINT style = CS_OWNDC, WNDPROC procedure = DefWindowProcW);
int index_of(Format format);
bool set_format(HDC dc, Format format = Format::usual);
void* find_wgl_function(const char* name);
// A memory DC with a bitmap and a pixel format, for DeleteDC.
HDC create_memory_dc();
// A private DC whose pixel format belongs to the software renderer.
HDC software_dc();

inline HDC dc_of(Surface surface) { return reinterpret_cast<HDC>(surface); }
inline HGLRC handle_of(Context context) { return static_cast<HGLRC>(context); }

}  // namespace scenario
