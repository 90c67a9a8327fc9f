# Templates are named from ui/, as OQC_RESOURCE() names them.
ui_sources += files('desk.c')
ui_resources += ['qa/desk.ui']

# Lots
ui_sources += files('lot-actions.c', 'results.c', 'table.c')
foreach name : ['empty-view', 'filter-bar', 'lot-view', 'lots-page', 'pending-dialog', 'units-view']
  ui_sources += files(name + '.c')
  ui_resources += 'qa/@0@.ui'.format(name)
endforeach

# Plans
ui_sources += files(
  'plans-page.c',
  'plans/plan-query.c',
  'plans/revisions-view.c',
  'plans/scheme-editor.c',
  'plans/scheme-preview.c',
  'plans/switching-view.c',
)
ui_resources += [
  'qa/plans-page.ui',
  'qa/plans/scheme-editor.ui',
  'qa/plans/scheme-preview.ui',
  'qa/plans/switching-view.ui',
]

# Products
ui_sources += files('products-page.c', 'profile-editor.c', 'profile-history.c', 'profile-trial.c')
ui_resources += [
  'qa/products-page.ui',
  'qa/profile-editor.ui',
  'qa/profile-history.ui',
  'qa/profile-trial.ui',
]

# Trends
ui_sources += files('trends-page.c')
ui_resources += ['qa/trends-page.ui']

# Bench

# People
ui_sources += files('people-page.c', 'person-dialog.c')
ui_resources += ['qa/people-page.ui', 'qa/person-dialog.ui']

# Audit
ui_sources += files('audit-page.c')
ui_resources += ['qa/audit-page.ui']

# Server
ui_sources += files('server-page.c')
ui_resources += ['qa/server-page.ui']
