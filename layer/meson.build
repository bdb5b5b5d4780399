hook_lists = custom_target('hooks',
  output: ['gl_hooks.inc', windows ? 'windows_hooks.inc' : 'linux_hooks.inc'],
  command: generate_calls, depend_files: call_tables)

layer_sources = files(
  'egl_facts.cpp', 'error_checks.cpp', 'implementations.cpp', 'spellings.cpp',
  'gl_facts.cpp', 'hooks.cpp', 'interface.cpp', 'journal.cpp', 'layer.cpp', 'live_sink.cpp', 'name_sources.cpp',
  'sessions.cpp', 'settings.cpp', 'shaker.cpp', 'slots.cpp', 'standalone.cpp',
  'runtimes/runtime.cpp',
  'runtimes/hooked.cpp', 'runtimes/java.cpp', 'runtimes/java_hotspot.cpp', 'runtimes/java_methods.cpp',
  'stacks/call_stack.cpp', 'stacks/stacks.cpp', 'stacks/trails.cpp')
layer_sources += files(
  'runtimes/python.cpp', 'runtimes/python_code.cpp', 'runtimes/python_layout.cpp', 'runtimes/python_lines.cpp',
  'runtimes/python_thread.cpp')

install_headers('include/sharecheck.h')
subdir(windows ? 'windows' : 'linux')
