/* Lists of lots, for choosing, searching and exporting. */
#pragma once

#include "db/records/lot.h"

#define OQC_LOT_STATE_BIT(state) (1U << (state))

/* Whatever is left zero does not filter. */
typedef struct {
    const char *id;
    const char *text; /* part of the name, product, customer, order or date code, in any case */
    const char *product;
    guint states;       /* OQC_LOT_STATE_BIT()s */
    gint64 from, to;    /* opened at or after, and before */
    gboolean own;       /* only lots that were opened at this station */
    gboolean unsettled; /* only rejected lots with no disposition, or with units left to sort */
    gboolean
        unlike_erp; /* only lots that were corrected, or differ from an ERP's row by a letter */
    gint64 changed_after;  /* only lots with an event or a void whose key is above this */
    const char *resubmits; /* only lots that present the one with this id again */
    guint limit, offset;
} OqcLotFilter;

typedef struct {
    OqcLot *lot; /* without the texts of its profile and scheme */
    OqcLotState state;
    int units, failed;        /* counted attempts, and the fails among them */
    OqcLotEvent *decision;    /* the event in force that decides, with its standing; or NULL */
    OqcLotEvent *disposition; /* the one in force, or NULL */
    gboolean name_shared;     /* another lot has this name, in any spelling */
    gint64 last_key;          /* of the lot's own record or its newest event or void */
} OqcLotSummary;

void oqc_lot_summary_free(OqcLotSummary *summary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcLotSummary, oqc_lot_summary_free)

/* OqcLotSummary, newest first. `filter` may be NULL. */
GPtrArray *oqc_db_list_lots(OqcDb *db, const OqcLotFilter *filter, GError **error);
OqcLotSummary *oqc_db_get_lot_summary(OqcDb *db, const char *lot_id, GError **error);

/* The products that have lots, and the customers that they name, sorted. Caller frees. */
GStrv oqc_db_list_lot_products(OqcDb *db, GError **error);
