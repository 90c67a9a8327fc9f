/* The CSV files. Caller unrefs each result. */
#pragma once

#include "reports/lot/report.h"

/* A field and its value on each line. */
GBytes *oqc_tables_summary(const OqcReport *report, GError **error);
/* A line for each attempt, each reading and each defect, counted or not. */
GBytes *oqc_tables_units(const OqcReport *report, GError **error);
GBytes *oqc_tables_measurements(const OqcReport *report, GError **error);
GBytes *oqc_tables_defects(const OqcReport *report, GError **error);

typedef gboolean (*OqcReleaseFunc)(OqcDb *db, const OqcLotSummary *summary, int *released,
                                   int *doubts, GError **error);

/* Writes a line for each lot that the filter selects, oldest first, with columns for every class
 * that any of them has. `count` receives the number of lots. */
gboolean oqc_tables_save_lots(OqcDb *db, const OqcLotFilter *filter, OqcReleaseFunc read_release,
                              const char *path, guint *count, GError **error);
