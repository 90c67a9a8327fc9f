lot_support = files('../../reports/lots.c', 'support.c')
tests += {
  'lot-judgement': {'sources': files('test-judgement.c') + lot_support},
  'lot-import': {'sources': files('test-import.c') + lot_support},
  'lot-actions': {'sources': files('test-actions.c') + lot_support},
  'lot-attention': {'sources': files('test-attention.c') + lot_support},
  'lot-storage-faults': {'sources': files('test-storage-faults.c') + lot_support},
  'lot-recovery': {'sources': files('test-recovery.c') + lot_support},
  'lot-doubts': {'sources': files('test-doubts.c') + lot_support},
  'lot-plan-in-force': {'sources': files('test-plan-in-force.c') + lot_support},
}
tests += {'inspector': {'sources': files('test-inspector.c') + sequence_rig}}
tests += {
  'reliability': {'sources': files('test-reliability.c') + lot_support},
  'standards': {'sources': files('test-standards.c') + lot_support},
  'box-labels': {'sources': files('test-box-labels.c') + lot_support},
}
tests += {'lot-slips': {'sources': files('test-slips.c') + lot_support}}
