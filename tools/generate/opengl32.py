"""The exports of Windows' opengl32.dll, for the drop-in one. Their ordinals follow the order of their names."""
from calls import Entry

# Beside OpenGL 1.1.
OTHERS = """
    GlmfBeginGlsBlock GlmfCloseMetaFile GlmfEndGlsBlock GlmfEndPlayback GlmfInitPlayback GlmfPlayGlsRecord glDebugEntry
    wglChoosePixelFormat wglCopyContext wglCreateContext wglCreateLayerContext wglDeleteContext wglDescribeLayerPlane
    wglDescribePixelFormat wglGetCurrentContext wglGetCurrentDC wglGetDefaultProcAddress wglGetLayerPaletteEntries
    wglGetPixelFormat wglGetProcAddress wglMakeCurrent wglRealizeLayerPalette wglSetLayerPaletteEntries
    wglSetPixelFormat wglShareLists wglSwapBuffers wglSwapLayerBuffers wglSwapMultipleBuffers wglUseFontBitmapsA
    wglUseFontBitmapsW wglUseFontOutlinesA wglUseFontOutlinesW
""".split()


def export_names(entries: list[Entry]) -> list[str]:
    return sorted(OTHERS + [entry.name for entry in entries if entry.owners & {"GL_VERSION_1_0", "GL_VERSION_1_1"}])


def definitions(entries: list[Entry]) -> str:
    rows = [f"{name} = proxy_{name} @{index + 1}\n" for index, name in enumerate(export_names(entries))]
    return "LIBRARY opengl32.dll\nEXPORTS\n" + "".join(rows)


def export_list(entries: list[Entry]) -> str:
    return "".join(f"EXPORT({name}, {index})\n" for index, name in enumerate(export_names(entries)))
