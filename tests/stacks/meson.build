optimised_alone = {'override_options': ['optimization=2', 'debug=true', 'unity=off'], 'include_directories': root}

executable('engine', 'engine.cpp', cpp_args: host_machine.cpu_family() == 'x86' ? [] : '-fomit-frame-pointer',
           dependencies: windows ? cpp.find_library('opengl32') : [dependency('egl'), dependency('opengl')],
           kwargs: optimised_alone)
if not windows
  executable('trails', 'trails.cpp', '../../layer/stacks/call_stack.cpp', '../../layer/stacks/stacks.cpp',
             '../../layer/stacks/trails.cpp', link_with: walker, dependencies: rules, kwargs: optimised_alone)
endif
