plant = declare_dependency(sources: files('plant.c'), dependencies: libpq)
tests += {'sync': {'sources': files('test-sync.c'), 'dependencies': [plant]}}
