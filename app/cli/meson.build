cli_sources = files(
  'cli.c',
  'cmd-help.c',
  'cmd-product.c',
  'cmd-report.c',
  'commands.c',
  'main.c',
  'parse.c',
  'session.c',
  'signals.c',
)

install_data('oqc.bash', rename: 'oqc', install_dir: get_option('datadir') / 'bash-completion/completions')
