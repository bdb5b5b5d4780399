symbol_sources = files(
  'advice.cpp',
  'debug_files.cpp',
  'demangle.cpp',
  'dwarf/debug_info.cpp',
  'dwarf/entries.cpp',
  'dwarf/forms.cpp',
  'dwarf/lines.cpp',
  'dwarf/ranges.cpp',
  'dwarf/scopes.cpp',
  'dwarf/source_files.cpp',
  'dwarf/unit.cpp',
  'rust/legacy.cpp',
  'rust/punycode.cpp',
  'rust/v0.cpp',
  'start_up.cpp',
  'symboliser.cpp',
  'windows/coff_symbols.cpp',
  'windows/pe_file.cpp',
  'windows/pe_module.cpp',
  'windows/wine_paths.cpp',
)
zlib = container_libraries['gzip']
symbol_dependencies = [report, zlib]
if windows
  symbol_sources += files('windows/pdb.cpp')
  symbol_dependencies += [header_libraries, cpp.find_library('dbghelp')]
else
  symbol_sources += files('elf/debuginfod.cpp', 'elf/elf_files.cpp', 'elf/elf_module.cpp',
                          'elf/elf_scopes.cpp', 'elf/elf_symbols.cpp')
  libdw = dependency('libdw', static: portable)
  symbol_dependencies += [libdw, dependency('libelf', static: portable), dependency('dl')]
  if portable and libdw.version() == '0.192'
    symbol_dependencies += declare_dependency(link_with: elfutils_trees)
  endif
endif

symbols = declare_dependency(
  link_with: static_library('symbols', symbol_sources, dependencies: symbol_dependencies,
                            cpp_args: zlib.found() ? ['-DSHARECHECK_HAVE_ZLIB'] : []),
  dependencies: symbol_dependencies)
