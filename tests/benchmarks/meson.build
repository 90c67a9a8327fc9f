benchmark(
  'signature',
  executable('bench-signature', 'bench-signature.c', specimen, dependencies: core),
)
tests += {}
benchmark('sync', executable('bench-sync', 'bench-sync.c', plant, dependencies: core))
