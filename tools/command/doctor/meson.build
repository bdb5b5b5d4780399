probe_sources = files('probe/egl.c', 'probe/main.c', 'probe/output.c')
doctor_sources = files('checks.cpp', 'examination.cpp', 'probe_output.cpp', 'text.cpp')
if windows
  probe_sources += files('probe/system_windows.c', 'probe/wgl.c')
  doctor_sources += files('machine_windows.cpp', 'timed_run_windows.cpp')
else
  probe_sources += files('probe/glx.c', 'probe/system_linux.c')
  doctor_sources += files('machine_linux.cpp', 'timed_run_posix.cpp')
endif

# Optimised and with its lines, whatever the build is. Only 32-bit Windows needs frame pointers for its stacks.
probe = executable('sharecheck-probe', probe_sources,
  c_args: ['-fno-optimize-sibling-calls',
           windows and host_machine.cpu_family() == 'x86' ? '-fno-omit-frame-pointer' : '-fomit-frame-pointer',
           windows ? '-D__USE_MINGW_ANSI_STDIO=0' : '-D_GNU_SOURCE'],
  dependencies: windows ? [] : [dependency('dl'), threads, portable_program],
  override_options: ['optimization=2', 'debug=true', 'strip=false', 'b_lto=false'],
  install: true, install_dir: 'libexec/sharecheck')

# Whoever builds the command gets the probe too.
doctor = declare_dependency(
  link_with: static_library('doctor', doctor_sources, dependencies: [report, fmt], link_depends: probe))
