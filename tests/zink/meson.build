# Unoptimised, as call_sites.hpp needs.
executable('zink-programs', 'context_thread.cpp', 'generator.cpp', 'in_order.cpp', 'main.cpp', 'program.cpp',
           'races.cpp', 'renderer.cpp', 'share_group.cpp', include_directories: root,
           dependencies: [dependency('egl'), dependency('glesv2'), fmt, json, threads],
           override_options: ['optimization=0', 'debug=false'])
