core_sources += files(
  'charts/curves.c',
  'charts/histogram.c',
  'charts/map.c',
  'charts/p-chart.c',
  'charts/pareto.c',
  'charts/plot.c',
  'csv.c',
  'file.c',
  'labels.c',
  'pdf/document.c',
  'statistics.c',
  'text.c',
)
