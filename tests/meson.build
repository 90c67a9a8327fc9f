support = declare_dependency(
  link_with: static_library(
    'test-support',
    files('support/main.c', 'support/test.c'),
    c_args: [
      '-DOQC_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
      '-DOQC_BUILD_DIR="@0@"'.format(meson.project_build_root()),
    ],
    dependencies: [core, dependency('check')],
  ),
  dependencies: [core, dependency('check')],
)

subdir('support/mock')

# Each folder adds its programs to `tests`: a name, then the sources, and optionally further
# dependencies and the build targets that it runs.
tests = {'clock': {'sources': files('drivers/test-clock.c')}}
subdir('patterns')
subdir('drivers/controller')
subdir('drivers/link')
subdir('drivers/meter')
subdir('drivers/gpio')
subdir('drivers/fixture')
subdir('drivers/firmware')
subdir('drivers/sim')
subdir('db')
subdir('db/sync')
subdir('reports')
subdir('app/text')
subdir('app/product')
subdir('app/sampling')
subdir('app/bench')
subdir('app/sequence')
subdir('app/lot')
subdir('app/cli')
subdir('end-to-end')
subdir('ui')
subdir('benchmarks')

foreach name, program : tests
  test(
    name,
    executable(
      'test-' + name,
      program['sources'],
      dependencies: [support] + program.get('dependencies', []),
    ),
    depends: [oqc] + program.get('depends', []),
    protocol: 'tap',
    timeout: 600,
  )
endforeach
