harness_deps = [ui, dependency('x11'), dependency('xtst')]
harness = declare_dependency(
  link_with: static_library(
    'harness',
    files('harness.c', 'operator.c', 'screen.c', 'tree.c'),
    dependencies: [support] + harness_deps,
  ),
  # LeakSanitizer must find the harness's list of excuses.
  link_args: ['-Wl,--export-dynamic-symbol=__lsan_default_*'],
  dependencies: harness_deps,
)

foreach name : ['window', 'operator']
  tests += {name: {'sources': files('test-@0@.c'.format(name)), 'dependencies': [harness]}}
endforeach

# Lots and trends
foreach name : ['lots-page', 'trends-page']
  tests += {name: {'sources': files('test-@0@.c'.format(name)), 'dependencies': [harness, known_lots]}}
endforeach

# Plans
tests += {
  'plans-page': {'sources': files('test-plans-page.c') + lot_support, 'dependencies': [harness]},
}

# Products
tests += {'products-page': {'sources': files('test-products.c'), 'dependencies': [harness]}}

# Bench

# People and audit
tests += {'people-audit-pages': {'sources': files('test-people-audit.c'), 'dependencies': [harness, shelf]}}

# Server
tests += {'server-page': {'sources': [files('test-server.c'), plant], 'dependencies': [harness]}}
