subdir('command')
sharecheck = executable('sharecheck', 'command/main.cpp', dependencies: [command, portable_program], install: true)

install_data('../docs/report.schema.json', install_dir: get_option('datadir') / 'sharecheck')
if not windows
  subdir('demo')
  install_man('package/sharecheck.1')
  install_data('package/completion.bash', rename: 'sharecheck',
               install_dir: get_option('datadir') / 'bash-completion/completions')
  install_data('package/completion.zsh', rename: '_sharecheck',
               install_dir: get_option('datadir') / 'zsh/vendor-completions')
endif
