core_sources += files('common/error.c', 'common/language.c', 'common/records-path.c', 'records.c')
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
subdir('virtual')
