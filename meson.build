project('sharecheck', 'cpp', 'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'warning_level=2', 'buildtype=debugoptimized', 'libdir=lib'])

cpp = meson.get_compiler('cpp')
windows = host_machine.system() == 'windows'
python = find_program('python3', native: true)
root = include_directories('.')

add_project_arguments(
  '-fvisibility=hidden', '-fvisibility-inlines-hidden', '-ffunction-sections', '-fdata-sections',
  # Designated initialisers leave out the fields whose default is right.
  '-Wno-missing-field-initializers',
  # GCC takes the sources of a unity build for headers, whose classes may not use an unnamed namespace.
  cpp.get_id() == 'gcc' ? ['-Wno-subobject-linkage'] : [],
  language: 'cpp')

# Line tables serve a debugger; tracking the variables of optimised code would take much of the build's time.
line_tables = declare_dependency(compile_args: get_option('buildtype') == 'debugoptimized' ? '-g1' : [])

# For the code that runs in each GL call.
hot_path_arguments = cpp.get_supported_arguments(
  # GCC would gather arguments, or a region's corners, into vectors by way of memory, and the processor stalls on that.
  '-fno-tree-slp-vectorize',
  # In a unity build GCC uses up its allowance for inlining before it comes to some one-line functions.
  '--param=early-inlining-insns=20')

threads = dependency('threads')
# fmt is compiled in, because the layer may not bring a shared library into the program, nor the C++ locales.
fmt_arguments = ['-DFMT_HEADER_ONLY', '-DFMT_STATIC_THOUSANDS_SEPARATOR=\',\'']
if windows
  add_project_arguments('-DNOMINMAX', '-DWIN32_LEAN_AND_MEAN', '-D_WIN32_WINNT=0x0601', language: 'cpp')
  if host_machine.cpu_family() == 'x86'
    add_project_arguments(
      # 32-bit stacks are walked along their frame pointers, from our frames outwards.
      '-fno-omit-frame-pointer',
      # GCC merges a member function with a plain one that has the same body, though their calling conventions differ.
      '-fno-ipa-icf',
      language: 'cpp')
  endif
  add_project_link_arguments('-static', language: ['c', 'cpp'])
  header_libraries = declare_dependency(
    compile_args: ['-isystem', get_option('header_libraries'), '-DSPDLOG_FMT_EXTERNAL'] + fmt_arguments)
  fmt = header_libraries
  json = header_libraries
else
  fmt = declare_dependency(dependencies: dependency('fmt').partial_dependency(includes: true, compile_args: false),
                           compile_args: fmt_arguments)
  json = dependency('nlohmann_json')
  # Compiled in as well, because their shared libraries change with each release of a distribution.
  header_libraries = [declare_dependency(compile_args: '-DSPDLOG_FMT_EXTERNAL'), fmt]
  foreach name : get_option('command') ? ['CLI11', 'spdlog', 'tomlplusplus'] : []
    header_libraries += dependency(name).partial_dependency(includes: true)
  endforeach
endif

portable = get_option('portable')
subdir('tools/portable')
subdir('tools/generate')
subdir('rules')
subdir('report')
subdir('session')
subdir('layer')
if get_option('command')
  subdir('trace')
  subdir('tools')
endif
if get_option('tests')
  subdir('tests')
endif
