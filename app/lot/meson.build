core_sources += files(
  'demo.c',
  'export-job.c',
  'export.c',
  'inspector.c',
  'ledger.c',
  'life.c',
  'opening.c',
  'pending.c',
  'sample.c',
  'tally.c',
  'terms.c',
)
