/* What was scanned or typed for a unit, read against the lot that it is to join. */
#pragma once

#include "app/text/scan/scan.h"
#include "db/records/lot.h"

/* Starts zeroed. */
typedef struct {
    OqcScan *scan;       /* NULL if nothing was given */
    const char *serial;  /* these two are lent by `scan` */
    const char *foreign; /* another part or lot that the label names, or NULL */
    char *question;      /* about that, for the operator */
    /* The station knows no lot of that name, so it may be the maker's own name for this one. */
    gboolean may_be_alias;
} OqcUnitLabel;

void oqc_unit_label_clear(OqcUnitLabel *label);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OqcUnitLabel, oqc_unit_label_clear)

/* Whether a serial can be recorded; NULL can. */
gboolean oqc_serial_check_text(const char *serial, GError **error);
/* Reads any label, knowing the station's products and lots. */
OqcScan *oqc_label_read(OqcDb *db, const char *raw, OqcScanField wanted, GError **error);

/* Refuses a label with no serial, such as a lot's name. `raw` may be NULL or empty, for a unit that
 * has no label; `lot` may be NULL. */
gboolean oqc_unit_label_read(OqcDb *db, const OqcLot *lot, const char *raw, OqcUnitLabel *label,
                             GError **error);
/* Refuses a scan that holds somebody's badge. It takes some tens of milliseconds for each field, if
 * anybody has a badge. `scan` may be NULL. */
gboolean oqc_label_check_not_badge(OqcDb *db, const OqcScan *scan, GError **error);
/* oqc_unit_label_read() of a label that is to be recorded, and so must be no badge. */
gboolean oqc_unit_label_take(OqcDb *db, const OqcLot *lot, const char *raw, OqcUnitLabel *label,
                             GError **error);
/* Refuses a badge in any text that is to be recorded. It may be NULL. */
gboolean oqc_text_check_not_badge(OqcDb *db, const char *text, GError **error);
