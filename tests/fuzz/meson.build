# Every build compiles the target, so that it cannot rot. Only the one that tools/fuzz configures can link it.
fuzz_target = static_library('capture_fuzz_target', 'capture_fuzzer.cpp', dependencies: trace_replay)
if '-fsanitize=fuzzer-no-link' in get_option('cpp_args')
  executable('capture_fuzzer', link_whole: fuzz_target, dependencies: trace_replay, link_args: '-fsanitize=fuzzer')
endif
