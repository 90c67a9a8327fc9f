core_sources += files('config-save.c', 'config.c')
