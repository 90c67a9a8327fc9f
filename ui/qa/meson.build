ui_sources += files(
  'bench/camera-session.c',
  'bench/first-run-bench.c',
  'common/results.c',
  'common/save-config.c',
  'common/table.c',
  'lots/box-labels.c',
  'lots/correct-dialog.c',
  'lots/lot-actions.c',
  'plans/plan-query.c',
  'revisions/saving.c',
  'reliability/stress-actions.c',
)

# Each of these has a template beside its source.
foreach name : [
  'attention-page',
  'audit-page',
  'bench/bench-page',
  'bench/camera-view',
  'bench/doctor-view',
  'bench/first-run-view',
  'bench/manual-view',
  'bench/settings-form',
  'desk',
  'common/empty-view',
  'common/filter-bar',
  'lots/import-dialog',
  'lots/lot-view',
  'lots/lots-page',
  'lots/pending-dialog',
  'lots/units-view',
  'people/people-page',
  'people/person-dialog',
  'plans/plans-page',
  'plans/scheme-editor',
  'plans/scheme-preview',
  'plans/switching-view',
  'products/products-page',
  'products/profile-editor',
  'products/profile-learning',
  'products/profile-trial',
  'reliability/reliability-page',
  'reliability/stress-form',
  'revisions/history',
  'server-page',
  'trends-page',
]
  ui_sources += files(name + '.c')
  ui_resources += 'qa/@0@.ui'.format(name)
endforeach
ui_sources += files('bench/manual-session.c', 'bench/settings-fields.c')
