/* Pieces of SQL about lots that were corrected, or gave up their names. */
#pragma once

#include "db/storage/clauses.h"

/* Whether the lot was cancelled with no unit judged, which frees its name. Other stations have only
 * the event. */
#define OQC_SQL_NAME_FREED(lot)                                                                    \
    "(EXISTS (SELECT 1 FROM lot_events f WHERE f.lot = " lot " AND f.type = 'cancel' "             \
    "AND f.units = 0) AND " OQC_SQL_LOT_STATE(lot) " = 'cancelled' AND NOT EXISTS "                \
                                                   "(SELECT 1 FROM attempts j WHERE j.lot = " lot  \
                                                   " AND j.outcome IN ('pass', 'fail')))"

/* The key of the lot's last correction, or NULL. */
#define OQC_SQL_CORRECTION(lot)                                                                    \
    "(SELECT k.key FROM corrections k WHERE k.lot = " lot                                          \
    " ORDER BY k.rank DESC, k.id DESC LIMIT 1)"
/* A column of the lot in the row `t`, as corrected. */
#define OQC_SQL_CORRECTED(column, t)                                                               \
    "CASE WHEN " t ".id IN (SELECT lot FROM corrections) THEN (SELECT m." column                   \
    " FROM corrections m WHERE m.key = " OQC_SQL_CORRECTION(t ".id") ") ELSE " t "." column " END"
