tests += {
  'risk': {'sources': files('test-risk.c')},
  'sampling': {'sources': files('test-sampling.c')},
  'switching': {'sources': files('test-switching.c')},
}
