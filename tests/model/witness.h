/* What was really seen of one lot, kept apart from the station's records, and what follows from it
 * for the lot's papers. It shares no code with app/lot. */
#pragma once

#include "app/lot/judgement/sample.h"

#define WITNESS_MAX_UNITS 24

typedef struct {
    int unit; /* the physical one, from 0 */
    gboolean major;
    char attempt[OQC_ID_SIZE];
    gboolean answered; /* QA has released the lot since */
} Sighting;

typedef struct Witness Witness;

struct Witness {
    char id[OQC_ID_SIZE], name[32];
    int size;
    const Witness *sorts; /* the lot that it is a part of, or NULL */
    gboolean scrapped;
    gboolean held_by_qa;
    GArray *sightings;
    OqcSample *sample; /* only to inspect it with */

    /* The trays. A unit is inspected at most at one position. */
    const char *faults[WITNESS_MAX_UNITS];
    gboolean serialised;
    int unit_at[WITNESS_MAX_UNITS + 1]; /* by position; -1 before one is picked */
    int picked;
};

void witness_free(gpointer witness);
/* Caller frees. NULL in a lot without serials. */
char *witness_serial(const Witness *witness, int unit);

/* QA has said that this attempt's failure was wrong. */
void witness_withdraw(Witness *witness, const char *attempt);
void witness_release(Witness *witness);

/* What is wrong with the report that `db` gives of the lot, or NULL. `released` gets what it lets
 * ship. A lot that `db` does not know ships nothing. Caller frees. */
char *witness_check(const Witness *witness, OqcDb *db, int *released);
