mock_bench = files('mock-bench.c')

tests += {
  'real-bench': {
    'sources': mock_bench + files('test-real-bench.c'),
    'dependencies': [mocks],
    'depends': [mock_kernel],
    'slow': true,
  },
  'inspect': {'sources': files('child.c', 'test-inspect.c')},
  'kill': {'sources': files('child.c', 'test-kill.c')},
}
