core_sources += files('error.c')

subdir('text')
subdir('sampling')
subdir('product')
subdir('bench')
subdir('sequence')
subdir('lot')
