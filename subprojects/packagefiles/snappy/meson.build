# Builds the snappy source that tools/scripts/fetch-snappy unpacks, for MinGW.
project('snappy', 'cpp', default_options: ['warning_level=0', 'werror=false'])

# Only the macros of snappy's public header take these numbers, and nothing here reads them.
version = {'PROJECT_VERSION_MAJOR': 1, 'PROJECT_VERSION_MINOR': 1, 'PROJECT_VERSION_PATCH': 9}
configure_file(input: 'snappy-stubs-public.h.in', output: 'snappy-stubs-public.h', format: 'cmake',
               configuration: version + {'HAVE_SYS_UIO_H_01': 0})

library = static_library('snappy', 'snappy.cc', 'snappy-sinksource.cc', 'snappy-stubs-internal.cc',
  cpp_args: ['-DNDEBUG', '-DHAVE_BUILTIN_EXPECT=1', '-DHAVE_BUILTIN_CTZ=1', '-w'])
snappy_dep = declare_dependency(link_with: library, include_directories: include_directories('.', is_system: true))
