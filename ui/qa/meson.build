# Templates are named from ui/, as OQC_RESOURCE() names them.
ui_sources += files('desk.c')
ui_resources += ['qa/desk.ui']

# Lots

# Plans

# Products

# Trends

# Bench

# People

# Audit

# Server
