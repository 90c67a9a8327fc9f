benchmark(
  'signature',
  executable('bench-signature', 'bench-signature.c', specimen, dependencies: core),
)
tests += {}
benchmark('sync', executable('bench-sync', 'bench-sync.c', plant, dependencies: core))
benchmark('link', executable('bench-link', 'bench-link.c', dependencies: [core, mega]))
benchmark('records', executable('bench-records', 'bench-records.c', dependencies: core))
