core_sources += files(
  'bench.c',
  'camera-set-up.c',
  'demo/demo.c',
  'inspector.c',
  'meter.c',
  'module.c',
  'replay.c',
  'settings.c',
  'trial.c',
)
