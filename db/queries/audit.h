/* Who did what, when and why: every record but the attempts and pending lots, in one list. */
#pragma once

#include "db/format/record.h"
#include "db/storage/db.h"

typedef struct {
    char *id; /* of the record */
    gint64 time;
    char *station_name;
    char *actor;
    /* A code: station, station-renew, person, product-revision, plan-revision, lot-open, void,
     * "lot-" and the code of a lot event, or the action of an act. */
    char *action;
    char *subject; /* the name of the station, person, product or lot */
    char *detail;
    char *reason;
} OqcAuditEntry;

/* Whatever is left zero does not filter. */
typedef struct {
    const char *text; /* part of any of the texts, in any case */
    gint64 from, to;
    guint limit, offset;
} OqcAuditFilter;

/* OqcAuditEntry, newest first; absent texts are NULL. `filter` may be NULL. */
GPtrArray *oqc_db_list_audit(OqcDb *db, const OqcAuditFilter *filter, GError **error);
