# A program whose toolkit is not installed is left out, and its tests are skipped.
foreach source, package : {'with_glfw.c': 'glfw3', 'with_sdl.c': 'sdl2', 'with_epoxy.c': 'epoxy',
                           'with_qt.cpp': 'Qt5Gui', 'close_gears.c': 'x11'}
  toolkit = dependency(package, required: false, method: 'pkg-config', include_type: 'system')
  if toolkit.found()
    # Debian's Qt demands position-independent code.
    executable(source.split('.')[0], source, dependencies: [toolkit, threads], cpp_args: '-fPIC',
               override_options: ['optimization=0', 'unity=off'])
  endif
endforeach
