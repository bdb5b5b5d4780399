# Tests compile these by themselves: they need nothing else of the layer.
unwind_sources = files(
  'call_frames.cpp', 'expression.cpp', 'frame_entries.cpp', 'listed_code.cpp', 'memory.cpp', 'rule_cache.cpp',
  'tables.cpp', 'walk.cpp')
