/* Writes a lot's report as files. */
#pragma once

#include "reports/common/format.h"
#include "reports/lot/report.h"

/* Writes all the files of `formats` (OqcReportFormat flags) or none, into an existing folder.
 * Their names are marked with the lot's id if another lot has its name, in the database or in the
 * folder, or if `distinguish` is set.
 * Returns their paths; the caller frees them. */
GStrv oqc_report_write(const OqcReport *report, guint formats, const char *folder,
                       gboolean distinguish, GError **error);
