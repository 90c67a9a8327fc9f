plant = files('plant.c')
tests += {'sync': {'sources': [files('test-sync.c'), plant]}}
