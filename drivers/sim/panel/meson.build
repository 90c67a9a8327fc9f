core_sources += files(
  'chip-type.c',
  'chip.c',
  'fault.c',
  'glass.c',
  'load.c',
  'module.c',
  'panel.c',
  'rig.c',
  'sight.c',
  'supply.c',
  'unit.c',
)
