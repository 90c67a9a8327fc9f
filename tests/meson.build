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
  link_args: '-Wl,--wrap=_tcase_add_test',
  dependencies: [core, dependency('check')],
)

foreign_leaks = meson.current_source_dir() / 'support/foreign-leaks.txt'
test_env = {'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + foreign_leaks}

subdir('support/mock')

# Each folder adds its programs to `tests`: a name, then the sources, and optionally further
# dependencies, the build targets that it runs, and whether it is slow and so starts first.
tests = {'clock': {'sources': files('drivers/test-clock.c')}}
subdir('patterns')
subdir('patterns/camera')
subdir('drivers/camera')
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
subdir('model')
subdir('releases')
subdir('end-to-end')
subdir('docs')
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
    env: test_env,
    priority: program.get('slow', false) ? 1 : 0,
    protocol: 'tap',
    timeout: 600,
  )
endforeach
