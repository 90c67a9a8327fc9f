test(
  'docs',
  find_program('python3'),
  args: ['-B', files('check_docs.py'), oqc],
  env: test_env,
  protocol: 'tap',
  timeout: 600,
)
