executable('list_calls', 'list_calls.cpp', dependencies: trace_reader)
