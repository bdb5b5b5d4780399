executable('interpreter', 'interpreter.c', include_directories: root, override_options: scenario_options,
           dependencies: windows ? cpp.find_library('opengl32') : dependency('glesv2'))
