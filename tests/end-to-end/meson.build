tests += {
  'real-bench': {
    'sources': files('mock-bench.c', 'test-real-bench.c'),
    'dependencies': [mocks],
    'depends': [mock_kernel],
  },
}
