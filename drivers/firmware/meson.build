# The portable core goes into the library, for the client and the virtual bench, and into the image.
firmware_core = files(
  'capabilities.c',
  'firmware.c',
  'frame.c',
  'guard.c',
  'module.c',
  'picture.c',
  'rails.c',
  'regulators.c',
)
core_sources += firmware_core

# The tests run the image.
if not get_option('firmware') and not get_option('tests')
  subdir_done()
endif

firmware_dir = get_option('datadir') / meson.project_name() / 'firmware'
firmware_elf = custom_target(
  input: firmware_core + files(
    'avr/boards.c',
    'avr/bus.c',
    'avr/carrier.c',
    'avr/first-carrier.c',
    'avr/main.c',
    'avr/starter.c',
  ),
  output: 'oqc-fixture.elf',
  depend_files: files(
    '../controller/bus.h',
    'avr/boards.h',
    'avr/i2c.h',
    'avr/pins.h',
    'board.h',
    'capabilities.h',
    'firmware.h',
    'frame.h',
    'guard.h',
    'module.h',
    'picture.h',
    'protocol.h',
    'rails.h',
    'regulators.h',
  ),
  command: [
    find_program('avr-gcc'),
    ['-mmcu=atmega2560', '-DF_CPU=16000000UL', '-std=gnu11', '-O2'],
    ['-Wall', '-Wextra', '-Wno-unused-parameter', '-Wno-missing-field-initializers'],
    get_option('werror') ? ['-Werror'] : [],
    ['-ffunction-sections', '-Wl,--gc-sections'],
    '-DOQC_VERSION="@0@"'.format(meson.project_version()),
    ['-I', meson.project_source_root()],
    ['@INPUT@', '-o', '@OUTPUT@'],
  ],
)
firmware_hex = custom_target(
  input: firmware_elf,
  output: 'oqc-fixture.hex',
  command: [find_program('avr-objcopy'), '-O', 'ihex', '-j', '.text', '-j', '.data', '@INPUT@', '@OUTPUT@'],
  install: true,
  install_dir: firmware_dir,
)
