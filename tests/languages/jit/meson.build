executable('compiler', 'compiler.c', c_args: '-D_GNU_SOURCE', override_options: scenario_options,
           dependencies: dependency('glesv2'))
