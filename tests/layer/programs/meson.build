# Unoptimised, so that every call has its own frame and line.
plain = {'override_options': ['optimization=0', 'debug=true', 'unity=off'], 'include_directories': root,
         'c_args': '-D_GNU_SOURCE'}
gles = [dependency('egl'), dependency('glesv2')]

executable('linked-gles', 'linked.c', dependencies: gles, kwargs: plain)
executable('linked-opengl', 'linked.c', dependencies: [dependency('egl'), dependency('opengl')], kwargs: plain)
foreach name, libraries : {'gl': [dependency('gl')], 'glx': [dependency('glx'), dependency('opengl')]}
  executable('linked-' + name, 'linked.c', kwargs: plain,
             dependencies: [libraries, dependency('x11'), declare_dependency(compile_args: '-DWITH_GLX')])
endforeach
executable('linked-asan', 'linked.c', kwargs: plain,
           dependencies: [gles, declare_dependency(compile_args: '-fsanitize=address', link_args: '-fsanitize=address')])
foreach name : ['errors_kept', 'lives', 'osmesa', 'refused', 'with_header']
  executable(name, name + '.c', dependencies: [gles, threads], kwargs: plain)
endforeach
executable('one_cause', 'one_cause.c', dependencies: gles, kwargs: plain)
executable('looked_up', 'looked_up.c', kwargs: plain)
executable('host', 'host.c', export_dynamic: true, kwargs: plain)
executable('starter', 'starter.c', link_args: '-Wl,-z,now', kwargs: plain)
executable('static_starter', 'starter.c', link_args: '-static', kwargs: plain)
executable('game', 'game.c', dependencies: gles, kwargs: plain)
shared_module('overlay', 'overlay.c', dependencies: gles, kwargs: plain)
executable('static', 'nothing.c', link_args: '-static', kwargs: plain)

shared_module('plugin', 'plugin.c', dependencies: gles, kwargs: plain)
shared_module('other_plugin', 'plugin.c', dependencies: gles, kwargs: plain)
shared_module('variables', 'variables.c', kwargs: plain)
shared_module('scoped', 'scoped.c', link_with: shared_library('neighbour', 'neighbour.c', kwargs: plain), kwargs: plain)
shared_module('system_gl_user', 'which_gl.c', dependencies: gles, kwargs: plain)
shared_module('bundled_gl_user', 'which_gl.c', link_with: shared_library('bundled_gl', 'bundled_gl.c', kwargs: plain),
              kwargs: plain)
shared_module('forwarder', 'forwarder.c', kwargs: plain)
executable('reloading', 'reloading.c', dependencies: threads, kwargs: plain)
subdir('unwinding')
