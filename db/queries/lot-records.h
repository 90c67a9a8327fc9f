/* Everything recorded about one lot, read at one instant: what a report is made from. */
#pragma once

#include "db/queries/lot-list.h"
#include "db/records/attempt.h"

typedef struct {
    OqcLotSummary *summary; /* here its lot has the texts too */
    GPtrArray *events;      /* OqcLotEvent, oldest first */
    GPtrArray *attempts;    /* OqcAttempt with everything in them, oldest first */
    char *resubmits_name;   /* of the lot that it resubmits, or NULL */
    gboolean simulated;
    /* Covers the lot, its events, attempts and voids. It is the same at every station that has
     * them all, and changes when one is added. */
    char hash[OQC_HASH_SIZE];
    GPtrArray *corrections; /* OqcCorrection; the lot has them applied */
} OqcLotRecords;

/* Fails with OQC_DB_ERROR_DAMAGED if one of these records no longer matches its hash. */
OqcLotRecords *oqc_db_get_lot_records(OqcDb *db, const char *lot_id, GError **error);
/* Fails with OQC_DB_ERROR_DAMAGED unless the lot has or once had this hash, as printed on a report.
 * `later` is the number of its records that were added since, and `superseded` whether any of them
 * changes what may ship. */
gboolean oqc_lot_records_check_hash(const OqcLotRecords *recorded, const char *hash, guint *later,
                                    gboolean *superseded, GError **error);
void oqc_lot_records_free(OqcLotRecords *recorded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcLotRecords, oqc_lot_records_free)
