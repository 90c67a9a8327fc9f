/* What speaks against a unit or a lot, and is not counted. app/lot/judgement/doubts.c finds them.
 */
#pragma once

#include "db/records/attempt.h"

typedef enum {
    OQC_DOUBT_BEYOND_SAMPLE,
    OQC_DOUBT_OVERRULED,
    OQC_DOUBT_RETRACTED,
    OQC_DOUBT_FAILED_RETEST,
    OQC_DOUBT_SECOND_RESULT, /* a fail at a position that a restored database had judged already */
    OQC_DOUBT_SUSPICION,
    OQC_DOUBT_SWAPPED,
    OQC_DOUBT_FAILED_BEFORE,
    OQC_DOUBT_UNFIT, /* for a reliability test, as its first reading showed */
    OQC_DOUBT_MISTAKEN,
    /* These are about the whole lot. */
    OQC_DOUBT_CORRECTED,
    OQC_DOUBT_RELIABILITY,
    OQC_DOUBT_DISCONTINUED,
    OQC_DOUBT_HELD_BY_QA,
} OqcDoubtKind;

typedef struct {
    OqcDoubtKind kind;
    char record[OQC_ID_SIZE]; /* the attempt or event that it comes from */
    gint64 rank;              /* of that record */
    char *unit;               /* as oqc_doubt_unit_key() gives it; NULL for the whole lot */
    int position;
    char *serial;
    const char *defect;     /* interned; NULL when it is not known */
    const char *class_name; /* interned: the class that it would count in */
    int row, column;
    char *note;
} OqcDoubt;

/* An empty array of OqcDoubt that owns their strings. Caller unrefs. */
GArray *oqc_doubts_new(void);
/* The same for every attempt on one unit: by its serial, or else its position. Caller frees. */
char *oqc_doubt_unit_key(const OqcAttempt *attempt);

/* "beyond-sample", "overruled". */
const char *oqc_doubt_code(OqcDoubtKind kind);
/* In words: which unit, what was found, and why it is not counted. Caller frees each. */
char *oqc_doubt_describe_unit(const OqcDoubt *doubt);
char *oqc_doubt_describe_finding(const OqcDoubt *doubt);
char *oqc_doubt_describe_cause(const OqcDoubt *doubt);
/* All three on a line. */
char *oqc_doubt_describe(const OqcDoubt *doubt);
