core_sources += files('commands.c', 'converter.c', 'interpreter.c', 'meter.c', 'port.c', 'types.c')
