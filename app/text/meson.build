core_sources += files(
  'decode.c',
  'key-line.c',
  'quantity.c',
  'settings-edit.c',
  'settings.c',
  'table.c',
)
