app_id = 'org.oqcstation.OqcStation'

ui_sources = files(
  'application.c',
  'backups.c',
  'common/context.c',
  'common/dialogs.c',
  'common/syncer.c',
  'dark-style.c',
  'exporter.c',
  'idle-lock.c',
  'sign-in.c',
  'virtual/demo-history.c',
  'widgets/chart-view.c',
  'widgets/connection-rows.c',
  'widgets/glass-view.c',
  'widgets/helpers.c',
  'widgets/keypad.c',
  'widgets/photo-view.c',
  'widgets/scanner.c',
  'widgets/size-class.c',
  'window.c',
)
ui_resources = [
  'icons/scalable/actions/oqc-trends-symbolic.svg',
  'icons/scalable/apps/@0@.svg'.format(app_id),
  'operator/small.css',
  'operator/style.css',
  'sign-in.ui',
  'style.css',
  'window.ui',
]
subdir('operator')
subdir('po')
subdir('qa')
subdir('desktop')

resource_list = ''
foreach name : ui_resources
  resource_list += '<file>@0@</file>'.format(name)
endforeach
ui_sources += gnome.compile_resources(
  'resources',
  configure_file(input: 'resources.xml.in', output: 'resources.xml', configuration: {'FILES': resource_list}),
  c_name: 'oqc_ui',
)

# A library, so that the tests can run the very same window in their own process.
ui_deps = [
  core,
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('libcanberra', include_type: 'system'),
]
ui = declare_dependency(
  link_whole: static_library('oqc-ui', ui_sources, dependencies: ui_deps),
  dependencies: ui_deps,
)
