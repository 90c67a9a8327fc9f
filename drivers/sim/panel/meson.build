core_sources += files(
  'chip.c',
  'fault.c',
  'glass.c',
  'load.c',
  'module.c',
  'panel.c',
  'picture.c',
  'rig.c',
  'sight.c',
  'supply.c',
  'unit.c',
)
