executable('list_calls', 'list_calls.cpp', dependencies: trace_reader)
executable('streamed_frames', 'streamed_frames.cpp', dependencies: [threads, dependency('gl'), dependency('x11')])
