tests += {
  'charts': {'sources': files('test-charts.c')},
  'files': {'sources': files('test-files.c')},
}
