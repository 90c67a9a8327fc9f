core_sources += files('error.c', 'language.c', 'records.c')
configure_file(
  output: 'paths.h',
  configuration: {'OQC_LOCALE_DIR': '"@0@"'.format(get_option('prefix') / get_option('localedir'))},
)

subdir('text')
subdir('sampling')
subdir('product')
subdir('bench')
subdir('sequence')
subdir('lot')
