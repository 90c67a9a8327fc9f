core_sources += files('line.c', 'link.c', 'open.c', 'ports.c', 'serial.c', 'tcp.c')
