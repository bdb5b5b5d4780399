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

# test_symptoms.py compiles these again, with the commands of docs/symptoms.md. This is for the compiler's and the
# linter's warnings.
foreach package, sources : {'glfw3': ['black_glfw.c', 'flicker_glfw.c', 'closing_glfw.cpp'],
                            'sdl2': ['black_sdl.c', 'flicker_sdl.c', 'closing_sdl.c'],
                            'Qt5Widgets': ['black_qt.cpp', 'flicker_qt.cpp', 'closing_qt.cpp']}
  toolkit = dependency(package, required: false, method: 'pkg-config', include_type: 'system')
  foreach source : toolkit.found() ? sources : []
    executable(source.split('.')[0], '../../examples/symptoms' / source, dependencies: [toolkit, threads],
               cpp_args: '-fPIC', override_options: ['optimization=0', 'debug=false', 'unity=off'])
  endforeach
endforeach
