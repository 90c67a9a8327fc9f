core_sources += files('error.c', 'records.c')

subdir('text')
subdir('sampling')
subdir('product')
subdir('bench')
subdir('sequence')
subdir('lot')
