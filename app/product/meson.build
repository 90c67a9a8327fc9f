core_sources += files('cosmetic.c', 'measurement.c')
