core_sources += files(
  'ledger.c',
  'life.c',
  'opening.c',
  'pending.c',
  'sample.c',
  'tally.c',
  'terms.c',
)
