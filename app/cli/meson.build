cli_sources = files(
  'cli.c',
  'cmd-help.c',
  'cmd-lot-life.c',
  'cmd-lot.c',
  'cmd-plan.c',
  'cmd-product.c',
  'cmd-records.c',
  'cmd-report.c',
  'cmd-scheme.c',
  'cmd-user.c',
  'commands.c',
  'describe.c',
  'main.c',
  'parse.c',
  'session.c',
  'signals.c',
)

install_data('oqc.bash', rename: 'oqc', install_dir: get_option('datadir') / 'bash-completion/completions')
