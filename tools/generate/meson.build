generate = [python, '-B', files('generate.py')]
generator_modules = files('calls.py', 'catalogue.py', 'emit.py', 'gl_table.py', 'opengl32.py', 'registry.py',
                          'window_table.py')
