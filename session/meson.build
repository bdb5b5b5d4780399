session_library = static_library('session', windows ? 'file_windows.cpp' : ['executable.cpp', 'file_posix.cpp'],
  dependencies: report, pic: true)
session = declare_dependency(link_with: session_library, dependencies: report)

if windows
  injection = declare_dependency(link_with: static_library('injection', 'windows/injection.cpp', dependencies: report),
                                 dependencies: [session, cpp.find_library('ntdll')])
endif
