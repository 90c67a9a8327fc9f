cli_sources = files(
  'cli.c',
  'cmd-help.c',
  'commands.c',
  'main.c',
  'parse.c',
  'signals.c',
)

install_data('oqc.bash', rename: 'oqc', install_dir: get_option('datadir') / 'bash-completion/completions')
