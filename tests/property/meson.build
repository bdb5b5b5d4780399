executable('ordering-properties',
           'accesses.cpp', 'comparison.cpp', 'events.cpp', 'generators.cpp', 'main.cpp', 'oracle.cpp', 'product.cpp',
           'program.cpp', 'random_steps.cpp',
           dependencies: [rules, rapidcheck], override_options: ['optimization=0', 'debug=false'])
