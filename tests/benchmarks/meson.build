benchmark(
  'signature',
  executable('bench-signature', 'bench-signature.c', specimen, dependencies: core),
)
benchmark('sync', executable('bench-sync', 'bench-sync.c', plant, dependencies: core))
benchmark('link', executable('bench-link', 'bench-link.c', dependencies: [core, mega]))
benchmark('records', executable('bench-records', 'bench-records.c', dependencies: core))

benchmark(
  'unit',
  executable(
    'bench-unit',
    'bench-unit.c',
    c_args: '-DOQC_PROGRAM="@0@"'.format(oqc.full_path()),
    dependencies: core,
  ),
  depends: oqc,
  timeout: 600,
)
