common_scenarios += files('attachments.cpp', 'attribute_stacks.cpp', 'driver_proofs.cpp', 'fixed_function.cpp',
                          'hand_overs.cpp', 'hazards.cpp', 'levels.cpp', 'limits.cpp', 'list_contents.cpp',
                          'list_definitions.cpp', 'mappings.cpp', 'parameters.cpp', 'pixel_store.cpp', 'programs.cpp',
                          'race.cpp', 'refusals.cpp', 'shader_paths.cpp', 'stale_bindings.cpp', 'uniforms.cpp',
                          'unseen.cpp', 'vertex_ranges.cpp', 'views.cpp')
