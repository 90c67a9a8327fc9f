core_sources += files(
  gpiod.version().version_compare('>= 2') ? 'chip-v2.c' : 'chip-v1.c',
  'contact.c',
  'gpio.c',
  'guard.c',
  'lookup.c',
  'pins.c',
)
