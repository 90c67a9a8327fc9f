/* Writes a lot's reports, on request or by itself when the lot closes. */
#pragma once

#include "reports/format.h"

typedef struct OqcDb OqcDb;

/* Writes the lot with this id into `folder`, which is made if it is missing. `formats` are
 * OqcReportFormat flags. Returns the paths of the files; the caller frees them. */
GStrv oqc_export_lot(OqcDb *db, const char *lot_id, guint formats, const char *folder,
                     GError **error);
