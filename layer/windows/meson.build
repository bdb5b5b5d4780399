proxy_exports = custom_target('proxy_exports', output: 'opengl32_exports.inc',
  command: generate_calls, depend_files: call_tables)
proxy_ordinals = custom_target('proxy_ordinals', output: 'opengl32.def',
  command: generate_calls, depend_files: call_tables)

layer_sources += files('nearness.cpp', 'unwind.cpp')
layer_core = static_library('layer', layer_sources, hook_lists,
  'children.cpp', 'drivers.cpp', 'entries.cpp', 'facts.cpp', 'files.cpp', 'image.cpp', 'imports.cpp', 'modules.cpp',
  'beneath.cpp', 'unseen_egl.cpp',
  'java_system.cpp', 'overlays.cpp', 'process.cpp', 'stubs.S', 'threads.cpp',
  dependencies: [rules, report, session], cpp_args: hot_path_arguments)

layer = shared_module('sharecheck', 'injected.cpp', name_prefix: '',
  link_whole: layer_core, dependencies: injection,
  install: true, install_dir: 'bin')
# In a folder of its own, where no program takes it for the system's by accident.
proxy = shared_module('opengl32', 'proxy.cpp', 'proxy_stubs.S', proxy_exports, name_prefix: '',
  vs_module_defs: proxy_ordinals,
  link_whole: layer_core, dependencies: injection,
  install: true, install_dir: 'proxy')
