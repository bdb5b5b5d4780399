session_library = static_library('session', windows ? 'file_windows.cpp' : ['executable.cpp', 'file_posix.cpp'],
  dependencies: report, pic: true)
session = declare_dependency(link_with: session_library, dependencies: report)
