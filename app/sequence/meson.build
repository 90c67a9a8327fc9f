core_sources += files(
  'evidence.c',
  'judge.c',
  'plan.c',
  'recipe.c',
  'run-camera.c',
  'run-guard.c',
  'run-judge.c',
  'run-meter.c',
  'run-signature.c',
  'screen.c',
  'sequence.c',
  'stand-in.c',
)
