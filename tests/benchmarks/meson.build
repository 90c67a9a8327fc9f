benchmark(
  'signature',
  executable('bench-signature', 'bench-signature.c', specimen, dependencies: core),
)
