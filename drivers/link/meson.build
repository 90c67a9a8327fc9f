core_sources += files(
  'line.c',
  'link.c',
  'open.c',
  'playback.c',
  'port.c',
  'ports.c',
  'serial.c',
  'tcp.c',
  'trace.c',
  'usbtmc.c',
)

# udev reads lib/, whatever the architecture's libdir.
install_data('60-oqc-station.rules', install_dir: 'lib/udev/rules.d')
