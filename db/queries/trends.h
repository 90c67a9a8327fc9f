/* The figures behind the trend charts, from the counted attempts of decided lots that are no
 * resubmissions. */
#pragma once

#include "db/queries/lot-list.h"

typedef struct {
    char *code, *class_name;
    int count;
} OqcDefectCount;

typedef struct {
    int row, column; /* one of them is -1 for a whole line */
    int count;
} OqcPlaceCount;

typedef struct {
    char *name, *unit;
    double min, max; /* the limits in the newest lot */
    GArray *values;  /* double, oldest first, without overloads */
} OqcSeries;

typedef struct {
    GPtrArray *lots;    /* OqcLotSummary, oldest first */
    GPtrArray *defects; /* OqcDefectCount, commonest first */
    GArray *places;     /* OqcPlaceCount */
    GPtrArray *series;  /* OqcSeries, in the order that they are measured */
} OqcTrends;

/* For the lots that the filter selects, typically by product and dates. */
OqcTrends *oqc_db_get_trends(OqcDb *db, const OqcLotFilter *filter, GError **error);
void oqc_trends_free(OqcTrends *trends);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcTrends, oqc_trends_free)
