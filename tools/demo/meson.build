demo_gl = [dependency('egl'), dependency('glesv2'), threads]
foreach name, fixed : {'demo-buggy': '0', 'demo-fixed': '1'}
  executable(name, 'texture_loader.cpp', cpp_args: '-DFIXED=' + fixed, dependencies: demo_gl,
             override_options: ['optimization=0', 'debug=true'])
endforeach
