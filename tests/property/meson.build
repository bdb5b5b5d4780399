executable('ordering-properties', 'generators.cpp', 'main.cpp', 'oracle.cpp', 'product.cpp',
           dependencies: [rules, rapidcheck], override_options: ['optimization=0', 'debug=false'])
