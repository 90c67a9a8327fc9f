# The window's tests use these lots too.
known_lots = declare_dependency(
  link_with: static_library('test-lots', files('lots.c'), dependencies: support),
)

tests += {
  'charts': {'sources': files('test-charts.c')},
  'files': {'sources': files('test-files.c')},
  'reports': {'sources': files('test-reports.c'), 'dependencies': [known_lots]},
  'export': {'sources': files('test-export.c'), 'dependencies': [known_lots]},
}
