test('trace', executable('trace_tests', 'reader_test.cpp', dependencies: [doctest_main, trace_reader]))
