specimen = files('specimen.c')

tests += {
  'coverage': {'sources': files('test-coverage.c') + specimen},
  'patterns': {'sources': files('test-patterns.c')},
  'signature': {'sources': files('test-signature.c') + specimen},
}
