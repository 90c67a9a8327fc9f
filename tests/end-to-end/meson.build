tests += {
  'real-bench': {
    'sources': files('mock-bench.c', 'test-real-bench.c'),
    'dependencies': [mocks],
    'depends': [mock_kernel],
  },
  'inspect': {'sources': files('child.c', 'test-inspect.c')},
  'kill': {'sources': files('child.c', 'test-kill.c')},
}
