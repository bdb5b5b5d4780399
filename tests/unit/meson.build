doctest_main = declare_dependency(
  link_with: static_library('doctest_main', 'main.cpp', dependencies: doctest, override_options: ['optimization=0']),
  dependencies: doctest)

# Each folder builds one program named <folder>_tests.
subdir('rules')
subdir('trace')
subdir('tools')
