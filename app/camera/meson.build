core_sources += files(
  'learning.c',
  'picture-file.c',
  'set-up.c',
  'sitting.c',
  'tuning.c',
)
