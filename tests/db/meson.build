shelf = declare_dependency(
  link_with: static_library('shelf', 'shelf.c', dependencies: support),
)

foreach name : ['exchange', 'people', 'records', 'verify']
  tests += {'db-' + name: {'sources': files('test-@0@.c'.format(name)), 'dependencies': [shelf]}}
endforeach
