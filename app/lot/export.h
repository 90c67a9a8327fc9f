/* Makes a lot's reports. */
#pragma once

#include "app/product/product.h"
#include "reports/lot/report.h"

/* As oqc_label() for a step, but it knows the patterns too. */
const char *oqc_export_step_title(const char *code);

/* The lot with this id, as of one instant. Caller frees. */
OqcReport *oqc_export_read_report(OqcDb *db, const char *lot_id, GError **error);

/* Writes the lot with this id into `folder`, which is made if it is missing. `formats` are
 * OqcReportFormat flags. Returns the paths of the files; the caller frees them. */
GStrv oqc_export_lot(OqcDb *db, const char *lot_id, guint formats, const char *folder,
                     GError **error);
/* Writes a CSV with a line for each lot that the filter selects, and gives their number. */
gboolean oqc_export_lots(OqcDb *db, const OqcLotFilter *filter, const char *path, guint *count,
                         GError **error);

/* As oqc_export_lot(), for the CSV and the PDF of the lot's reliability tests. */
GStrv oqc_export_reliability(OqcDb *db, const char *lot_id, const char *folder, GError **error);

/* The dots to the inch of ZPL printers, the usual one first. Ends with 0. */
extern const int oqc_label_densities[];

typedef struct {
    int per_box; /* 0 for the profile's packing, or without one for a single label */
    int dpi;
} OqcLabelOrder;

/* 0 when the profile gives no packing. */
int oqc_export_units_per_box(const OqcProduct *product);
/* As oqc_export_lot(), for the PDF and the ZPL of the lot's box labels. */
GStrv oqc_export_labels(OqcDb *db, const char *lot_id, OqcLabelOrder order, const char *folder,
                        GError **error);
