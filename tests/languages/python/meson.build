with_gles = {'dependencies': [dependency('glesv2'), threads], 'override_options': scenario_options + ['unity=off']}
executable('python_host', 'python_host.c', kwargs: with_gles)
shared_module('late_call', 'late_call.c', gnu_symbol_visibility: 'default', kwargs: with_gles)
foreach name, version : {'future_python': '0x036300f0', 'altered_python': '0x030c00f0'}
  executable(name, 'unknown_python.c', c_args: '-DVERSION=' + version, export_dynamic: true, kwargs: with_gles)
endforeach
