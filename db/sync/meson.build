core_sources += files(
  'address.c',
  'conflicts.c',
  'feed.c',
  'libpq.c',
  'receive.c',
  'schema.c',
  'send.c',
  'server.c',
  'sync.c',
)
