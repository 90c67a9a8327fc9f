core_sources += files(
  'config-save.c',
  'config.c',
  'learning.c',
  'manual.c',
  'open.c',
  'readiness.c',
  'replay.c',
  'sim-module.c',
)
