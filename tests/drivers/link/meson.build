tests += {
  'link': {'sources': files('test-link.c'), 'dependencies': [mocks], 'depends': [mock_kernel]},
}
