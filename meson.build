project(
  'oqc-station',
  'c',
  version: '2.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')
root = include_directories('.')

# The version macros turn any call newer than Debian 12's libraries into a warning.
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="oqc"',
  '-DGETTEXT_PACKAGE="@0@"'.format(meson.project_name()),
  '-DOQC_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-Wconversion',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wvla',
  '-Wwrite-strings',
  '-Wno-missing-field-initializers',
  '-Wno-sign-conversion',
  '-Wno-unused-parameter',
  language: 'c',
)

gpiod = dependency('libgpiod', version: '>= 1.6', include_type: 'system')
# Only its header: db/sync/libpq.c loads it.
libpq = dependency('libpq', include_type: 'system')
core_deps = [cc.find_library('m'), cc.find_library('zint'), gpiod, libpq.partial_dependency(compile_args: true)]
foreach name : [
  'expat',
  'gio-unix-2.0',
  'json-glib-1.0',
  'libjpeg',
  'libserialport',
  'libsodium',
  'minizip',
  'pangocairo',
  'sqlite3',
  'uchardet',
]
  core_deps += dependency(name, include_type: 'system')
endforeach

# Each folder adds its files to one library, which both programs and the tests link.
core_sources = []
pixel_sources = []
subdir('patterns')
subdir('drivers')
subdir('db')
subdir('reports')
subdir('app')
subdir('app/camera')

# Loops over every pixel of a photograph are too slow to test with unless they are optimised.
pixels = static_library(
  'oqc-pixels',
  pixel_sources,
  c_args: '-fno-math-errno',
  dependencies: core_deps,
  override_options: ['optimization=3'],
  pic: true,
)

core = declare_dependency(
  link_with: static_library(
    'oqc',
    core_sources,
    dependencies: core_deps,
    objects: pixels.extract_all_objects(recursive: false),
    pic: true,
  ),
  dependencies: core_deps,
  include_directories: root,
)

subdir('app/cli')
oqc = executable('oqc', cli_sources, dependencies: core, install: true)
custom_target(
  output: 'oqc.1',
  command: [oqc, 'help', 'man-page'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

subdir('ui')
oqc_station = executable('oqc-station', 'ui/main.c', dependencies: ui, install: true)

if get_option('tests')
  subdir('tests')
endif
