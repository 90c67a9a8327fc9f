core_sources += files('csv.c', 'file.c')
