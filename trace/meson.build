# Debian has only zlib for MinGW; tools/scripts/fetch-snappy adds snappy.
if windows
  container_libraries = {'gzip': cpp.find_library('z', static: true, has_headers: ['zlib.h'], required: false)}
  if import('fs').exists(meson.project_source_root() / 'subprojects/snappy/meson.build')
    container_libraries += {'snappy': subproject('snappy').get_variable('snappy_dep')}
  else
    warning('This build will not read Snappy captures. Run tools/scripts/fetch-snappy and reconfigure.')
  endif
else
  container_libraries = {
    'snappy': dependency('snappy', static: portable),
    'gzip': dependency('zlib', static: portable),
    'brotli': dependency('libbrotlidec', static: portable),
    'zstd': dependency('libzstd', static: portable),
  }
endif

reader_sources = files(
  'backtraces.cpp',
  'container.cpp',
  'containers/streaming.cpp',
  'containers/task_queue.cpp',
  'containers/unpacked.cpp',
  'cursor.cpp',
  'other_formats.cpp',
  'reader.cpp',
  'source.cpp',
  'value_parser.cpp',
  'value_pool.cpp',
)
reader_arguments = []
reader_dependencies = [rules]
foreach container, library : container_libraries
  if library.found()
    reader_sources += files('containers' / container + '.cpp')
    reader_arguments += '-DSHARECHECK_HAVE_' + container.to_upper()
    reader_dependencies += library
  endif
endforeach

trace_reader = declare_dependency(
  link_with: static_library('trace_reader', reader_sources, cpp_args: reader_arguments,
                            dependencies: reader_dependencies),
  dependencies: rules)

trace_replay = declare_dependency(
  link_with: static_library('trace_replay',
    'replay/arguments.cpp',
    'replay/configs.cpp',
    'replay/dispatch.cpp',
    'replay/findings.cpp',
    'replay/footprint.cpp',
    'replay/programs.cpp',
    'replay/recorded_facts.cpp',
    'replay/replay.cpp',
    'replay/roles.cpp',
    'replay/trimming.cpp',
    dependencies: trace_reader),
  dependencies: trace_reader)
