command_sources = files(
  'command_line.cpp',
  'diagnostics.cpp',
  'doctor.cpp',
  'input_files.cpp',
  'output_paths.cpp',
  'outputs.cpp',
  'replay.cpp',
  'replay_progress.cpp',
  'report.cpp',
  'review.cpp',
  'rules.cpp',
  'run.cpp',
  'config/baseline.cpp',
  'config/configuration.cpp',
  'config/coverage.cpp',
  'config/duplicates.cpp',
  'config/first_release.cpp',
  'config/input_text.cpp',
  'config/known_sites.cpp',
  'config/nearest_site.cpp',
  'config/site_index.cpp',
  'config/site_traits.cpp',
  'config/spelling.cpp',
  'config/suppression.cpp',
  'config/suppression_index.cpp',
  'config/toml_depth.cpp',
  'launch/captures.cpp',
  'launch/collector.cpp',
  'launch/journal_reader.cpp',
  'launch/leftovers.cpp',
  'launch/roll_call.cpp',
  'launch/session.cpp',
  'writers/github.cpp',
  'writers/html.cpp',
  'writers/junit.cpp',
  'writers/page_timelines.cpp',
  'writers/sarif.cpp',
  'writers/source_lines.cpp',
  'writers/source_root.cpp',
  'writers/timeline.cpp',
)
command_sources += custom_target('html_page',
  input: ['writers/html/page.html', 'writers/html/report.css', 'writers/html/common.js', 'writers/html/groups.js',
          'writers/html/timeline.js', 'writers/html/findings.js'],
  output: 'html_page.inc',
  command: [python, files('writers/embed_page.py'), '@OUTPUT@', '@INPUT@'])
command_dependencies = [report, session, trace_replay]

if windows
  command_sources += files('console_windows.cpp', 'launch/child_windows.cpp', 'launch/windows_program.cpp',
                           'launch/process_tree_windows.cpp')
  command_dependencies += [header_libraries, injection]
else
  command_sources += files('console_posix.cpp', 'launch/child_posix.cpp', 'launch/elf_program.cpp',
                           'launch/preload.cpp', 'launch/process_tree_linux.cpp')
  command_dependencies += [header_libraries, dependency('libelf', static: portable)]
endif

subdir('doctor')
command_dependencies += doctor
subdir('symbols')
command_dependencies += [symbols, zlib]

# Everything but main, so that the unit tests can link it.
command_library = static_library('command', command_sources, dependencies: command_dependencies,
                                 cpp_args: zlib.found() ? ['-DSHARECHECK_HAVE_ZLIB'] : [])
command = declare_dependency(link_with: command_library, dependencies: command_dependencies)
