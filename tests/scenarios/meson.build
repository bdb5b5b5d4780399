# A scenario file goes in the list of each API that it can be compiled for.
common_scenarios = files('main.cpp')
egl_scenarios = files('egl.cpp')
glx_scenarios = files('glx.cpp')
wgl_scenarios = files('wgl.cpp')
subdir('contexts')
subdir('objects')
subdir('races')
subdir('wording')

common = static_library('scenarios', common_scenarios, include_directories: root, dependencies: threads,
                        override_options: scenario_options)
if windows
  executable('scenarios-wgl', wgl_scenarios, link_whole: common, include_directories: root,
             dependencies: [threads, cpp.find_library('opengl32')], override_options: scenario_options)
else
  foreach api, parts : {'egl': [egl_scenarios, ['egl', 'opengl', 'x11']], 'glx': [glx_scenarios, ['gl', 'egl', 'x11']]}
    libraries = [threads]
    foreach name : parts[1]
      libraries += dependency(name)
    endforeach
    executable('scenarios-' + api, parts[0], link_whole: common, include_directories: root, dependencies: libraries,
               override_options: scenario_options)
  endforeach
endif
