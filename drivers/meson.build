core_sources += files('bench.c', 'clock.c', 'error.c')

subdir('controller')
subdir('link')
subdir('firmware')
subdir('fixture')
subdir('meter')
subdir('gpio')
subdir('sim')
