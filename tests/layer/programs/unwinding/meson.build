optimised = plain + {'override_options': ['optimization=2', 'debug=true', 'unity=off']}

relay = shared_library('relay', 'relay.c', kwargs: optimised)
shared_module('small_frame', 'sized_frame.c', c_args: '-DFRAME_SIZE=24', include_directories: root)
shared_module('large_frame', 'sized_frame.c', c_args: '-DFRAME_SIZE=56', include_directories: root)
executable('odd_stacks', 'odd_stacks.c', dependencies: gles, kwargs: plain)

walker = static_library('walker', unwind_sources, include_directories: root)
with_walker = {'link_with': [walker, relay], 'dependencies': threads}
executable('walks-O0', 'walks.cpp', kwargs: plain + with_walker, link_args: '-Wl,-z,lazy')
# With gaps between its segments.
executable('walks-O2', 'walks.cpp', kwargs: optimised + with_walker,
           link_args: ['-Wl,-z,lazy', '-Wl,-z,max-page-size=0x200000'])
# The weak reference stays null, as it does before glibc 2.35.
executable('walks-old-glibc', 'walks.cpp', kwargs: optimised + with_walker,
           link_args: ['-Wl,-z,lazy', '-Wl,--wrap=_dl_find_object'])
