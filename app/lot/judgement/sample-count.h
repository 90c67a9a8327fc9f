/* Counts a lot's judged units against its plans. */
#pragma once

#include "app/sampling/scheme.h"
#include "db/records/lot.h"

/* A plain value. */
typedef struct {
    OqcLotStanding standing; /* a class is rejected as soon as that is certain */
    int round;               /* 1, then one more each time that a further sample is called for */
    int required;            /* the sample so far: positions 1 to this */
    int remaining;           /* of those, not yet judged */
    gboolean rejection_certain;

    /* From app/lot/judgement/doubts.h and app/lot/judgement/status.h; zero in a bare count. */
    int doubts;
    int class_doubts[OQC_LOT_MAX_CLASSES]; /* what they would add to each class's count */
    gboolean doubts_hold;                  /* they keep the lot from being accepted */
    int pulled;                            /* units that failed or are in doubt */
    int released;                          /* units that may ship */
} OqcSampleCount;

/* From oqc_db_list_positions() and oqc_db_list_failures(). The state is open until the sample is
 * complete, and then accepted or rejected. */
OqcSampleCount oqc_sample_count(const OqcLot *lot, OqcCounting counting, const GArray *positions,
                                const GPtrArray *failures);

/* The plan that the lot was opened with for the class with this index. */
OqcPlan oqc_lot_class_plan(const OqcLot *lot, guint class_index);
/* Whether it is a sort: a rejected lot that comes back with plans that no count can fail. */
gboolean oqc_lot_is_sort(const OqcLot *lot);
