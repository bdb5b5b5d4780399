if host_machine.cpu_family() not in ['x86_64', 'x86', 'aarch64']
  error('The layer has entry stubs for x86-64, i386 and arm64 only.')
endif

# Only their types and constants are used: the layer links no GL or X library.
declarations = []
foreach name : ['egl', 'glx', 'x11', 'x11-xcb']
  declarations += dependency(name).partial_dependency(includes: true, compile_args: true)
endforeach

subdir('unwind')
layer_sources += unwind_sources
layer_sources += files('nearness.cpp')

exports = meson.current_source_dir() / 'exports.map'
# A sanitizer's runtime needs the shared C++ library.
runtime = get_option('b_sanitize') == 'none' ? ['-static-libstdc++', '-static-libgcc'] : []
layer = shared_library('sharecheck', layer_sources, hook_lists,
  'connections.cpp', 'drivers.cpp', 'entries.cpp', 'exports.cpp', 'facts.cpp', 'files.cpp', 'loader.cpp',
  'modules.cpp', 'plugins.cpp', 'process.cpp', 'rebinding.cpp', 'run_start.cpp', 'stubs.S', 'wine.cpp', 'x_errors.cpp',
  'built_in_angle.cpp', 'java_system.cpp', 'perf_map.cpp',
  'children/carrying.cpp', 'children/environment.cpp', 'children/next.cpp', 'children/sandbox_hooks.cpp',
  'children/start_hooks.cpp',
  dependencies: [rules, report, session, declarations, portable_library],
  cpp_args: hot_path_arguments,
  link_args: [runtime, '-Wl,--version-script=' + exports, '-Wl,--exclude-libs,ALL', '-Wl,--gc-sections',
              '-Wl,-Bsymbolic', '-Wl,-z,nodelete', '-Wl,--build-id',
              # Binding a function at its first call takes kilobytes of a stack that may be small.
              '-Wl,-z,now'],
  link_depends: exports,
  install: true, install_dir: 'lib')
