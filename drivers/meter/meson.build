core_sources += files(
  'dialect.c',
  'identify.c',
  'meter.c',
  'model-table.c',
  'model.c',
  'reply.c',
  'session.c',
  'wire.c',
)
