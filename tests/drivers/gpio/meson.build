tests += {
  'gpio': {'sources': files('test-gpio.c'), 'dependencies': [mocks], 'depends': [mock_kernel]},
}
