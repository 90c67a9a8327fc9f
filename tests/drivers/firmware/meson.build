simavr = [dependency('simavr', include_type: 'system'), dependency('libelf')]
mega = declare_dependency(
  link_with: static_library(
    'test-mega',
    files('blank-mega.c', 'breadboard.c', 'mega.c', 'probe.c'),
    c_args: '-DOQC_FIRMWARE_ELF="@0@"'.format(firmware_elf.full_path()),
    dependencies: [core, simavr],
  ),
  dependencies: [simavr, fixture_rig],
  sources: firmware_elf,
)

# A program looks for the image below its own folder, and so does a test that runs the window.
image_for_tests = custom_target(
  input: firmware_hex,
  output: 'oqc-fixture.hex',
  command: ['cp', '@INPUT@', '@OUTPUT@'],
)

tests += {
  'firmware-core': {'sources': files('test-core.c')},
  'avr': {'sources': files('test-avr.c'), 'dependencies': [mega]},
  'avr-starter': {'sources': files('test-starter.c'), 'dependencies': [mega]},
  'flash': {
    'sources': files('test-flash.c'),
    'dependencies': [mega, mocks],
    'depends': [mock_kernel, firmware_hex],
  },
}
