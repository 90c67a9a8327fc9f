core_sources += files(
  'config-save.c',
  'config-values.c',
  'config.c',
  'diagnosis.c',
  'doctor-camera.c',
  'doctor-carrier.c',
  'doctor-host.c',
  'doctor.c',
  'first-run/wire-test.c',
  'first-run/wiring.c',
  'gaps.c',
  'learning.c',
  'manual.c',
  'meter-file.c',
  'open.c',
  'readiness.c',
  'support/play.c',
  'support/support-file.c',
)

install_data(
  'example.meter',
  'station.conf.example',
  install_dir: get_option('datadir') / meson.project_name(),
)
