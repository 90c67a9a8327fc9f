core_sources += files(
  'export-job.c',
  'export.c',
  'ledger.c',
  'life.c',
  'opening.c',
  'pending.c',
  'sample.c',
  'tally.c',
  'terms.c',
)
