test('tools', executable('tools_tests', 'matching_test.cpp', 'process_status_test.cpp', 'strings_test.cpp',
  'doctor_test.cpp', 'process_kind_test.cpp', 'indexes_test.cpp',
  dependencies: [command, doctest_main], override_options: ['optimization=0']))
