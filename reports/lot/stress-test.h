/* One reliability test as its records show it, and the words for it. app/lot/reliability has its
 * rules. */
#pragma once

#include "db/records/attempt.h"
#include "db/records/lot.h"

/* What the test waits for. */
typedef enum {
    OQC_STRESS_FIRST_READINGS,
    OQC_STRESS_TO_CHAMBER,
    OQC_STRESS_IN_CHAMBER,
    OQC_STRESS_TIME_IS_UP,
    OQC_STRESS_RESTING,
    OQC_STRESS_LAST_READINGS,
    OQC_STRESS_ENDED,
} OqcStressStage;

typedef struct {
    int position;                     /* in the test, from 1 */
    const char *serial;               /* NULL for a bare panel, which is marked with its position */
    const OqcAttempt *before, *after; /* the first pass or fail of each, or NULL */
    const OqcAttempt *suspected;      /* the last attempt, if it ended with a suspicion open */
    const OqcLotEvent *unfit;         /* what kept it out of the chamber, or NULL */
    const OqcLotEvent *failure;       /* what was found after the chamber, or NULL */
} OqcStressedUnit;

/* Its pointers lead into its two lists. */
typedef struct {
    GPtrArray *events;   /* OqcLotEvent, oldest first */
    GPtrArray *attempts; /* OqcAttempt with everything in them, oldest first */
    const OqcLotEvent *start;
    const OqcLotEvent *in, *out, *end; /* the newest of each, or NULL */
    GArray *units;                     /* OqcStressedUnit */
    OqcStressStage stage;
    gint64 until; /* when the time in the chamber or the rest is over; otherwise 0 */
    /* passed, failed, in-doubt, cut-short, read-too-soon or abandoned. NULL while it may pass. */
    const char *result;
} OqcStressTest;

void oqc_stress_test_free(OqcStressTest *test);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcStressTest, oqc_stress_test_free)

/* The unit at a position, or NULL. Lent. */
const OqcStressedUnit *oqc_stress_test_get_unit(const OqcStressTest *test, int position);
/* "first-readings", "resting". */
const char *oqc_stress_stage_code(OqcStressStage stage);

/* In words. Caller frees each. */

/* Its serial, or the number that it is marked with. */
char *oqc_stress_describe_unit(int position, const char *serial);
/* Conditions as they are recorded, in the reader's language. */
char *oqc_stress_describe_conditions(const char *recorded);
/* What is to be done next, or how the test ended. */
char *oqc_stress_describe_stage(const OqcStressTest *test);
/* A step, for a lot's history. */
char *oqc_stress_describe_step(const OqcLotEvent *step);
/* A start, a failure or an end, with its lot and its date, as a certificate cites it. */
char *oqc_stress_cite(const OqcLotEvent *step);
/* To the minute, and rounded up, so that whoever waits until then has waited long enough. */
char *oqc_stress_describe_deadline(gint64 time);
