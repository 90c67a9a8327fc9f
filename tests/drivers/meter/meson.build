tests += {
  'meter': {'sources': files('rig.c', 'test-meter.c')},
  'meter-faults': {'sources': files('rig.c', 'test-faults.c')},
  'meter-replies': {'sources': files('rig.c', 'test-replies.c')},
}
