lot_support = files('../../reports/lots.c', 'support.c')
tests += {
  'lot-judgement': {'sources': files('test-judgement.c') + lot_support},
  'lot-life': {'sources': files('test-life.c') + lot_support},
  'lot-terms': {'sources': files('test-terms.c') + lot_support},
}
tests += {'inspector': {'sources': files('test-inspector.c') + sequence_rig}}
