/* One revision of a product's profile or of a sampling plan. */
#pragma once

#include "db/format/record.h"

typedef enum {
    OQC_REVISION_PRODUCT,
    OQC_REVISION_PLAN,
} OqcRevisionSubject;

typedef struct {
    OqcRecord record;
    OqcRevisionSubject subject;
    const char *product;
    const char *customer; /* for a customer's own plan; otherwise NULL */
    const char *text;     /* NULL withdraws it */
    const char *reason;   /* required */

    /* Set by the database. */
    int number;          /* from 1 */
    const char *parent;  /* the id of the revision that was in force */
    const char *settles; /* the ids of the rivals that there were, joined by spaces */
    /* Set by queries. Two stations that revise one thing while apart make rivals. Both are kept,
     * the later is in force, and the next revision settles the matter. */
    gboolean rival;
} OqcRevision;
