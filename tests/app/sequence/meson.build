sequence_rig = files('rig.c')
tests += {
  'sequence': {'sources': files('test-sequence.c') + sequence_rig},
  'evidence': {'sources': files('test-evidence.c') + sequence_rig},
  'mishaps': {'sources': files('test-mishaps.c') + sequence_rig},
  'under-camera': {'sources': files('test-under-camera.c') + sequence_rig},
  'carrier': {'sources': files('test-carrier.c') + sequence_rig},
  'starter': {'sources': files('test-starter.c') + sequence_rig},
  'manual': {'sources': files('test-manual.c') + sequence_rig},
  'host-pins': {
    'sources': files('test-host-pins.c') + sequence_rig,
    'dependencies': [mocks],
    'depends': [mock_kernel],
  },
  'defects-stay': {'sources': files('test-defects-stay.c') + sequence_rig},
}
