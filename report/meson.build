# The layer links this too. It reads no JSON, so the linker leaves json_input.cpp and json_node.cpp out of it.
report_library = static_library('report',
  'fingerprint.cpp', 'frame_roles.cpp',
  'grouping.cpp', 'live_text.cpp', 'stack_rows.cpp',
  'escape.cpp', 'json_input.cpp', 'json_node.cpp', 'json_output.cpp', 'json_writer.cpp', 'replacing.cpp',
  'report.cpp', 'site.cpp', 'text.cpp', windows ? 'files_windows.cpp' : 'files_posix.cpp',
  cpp_args: '-DSHARECHECK_VERSION="@0@"'.format(meson.project_version()),
  dependencies: [rules, json], pic: true)
report = declare_dependency(link_with: report_library, dependencies: rules)
