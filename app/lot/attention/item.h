/* One matter that waits for QA. */
#pragma once

#include "db/format/lot.h"

typedef enum {
    OQC_ATTENTION_HELD,
    OQC_ATTENTION_DOUBTED, /* accepted, with a doubt that its decision did not weigh */
    OQC_ATTENTION_STRESS_FAILED,
    OQC_ATTENTION_DISAGREES, /* with the ERP */
    OQC_ATTENTION_UNDISPOSED,
    OQC_ATTENTION_CONFLICT,
    OQC_ATTENTION_RIVALS, /* two revisions of one plan or profile */
    OQC_ATTENTION_DISCONTINUED,
    OQC_ATTENTION_UNSORTED,
    OQC_ATTENTION_STRESS_WAITING, /* for people, and not for the clock */
    OQC_ATTENTION_STRESS_DUE,
    OQC_ATTENTION_STALE,
    OQC_ATTENTION_CALIBRATION,
} OqcAttentionKind;

/* Its texts are translated; those that it lacks are NULL. */
typedef struct {
    OqcAttentionKind kind;
    char id[9];           /* stays the same while the matter does */
    gboolean dismissible; /* nothing else would take it off the list */
    char *lot, *lot_id;
    char *product, *customer;
    char *text;    /* what is wrong, and what to do */
    char *command; /* that does it */
} OqcAttention;

/* "held", "undisposed". */
const char *oqc_attention_code(OqcAttentionKind kind);
/* "Held", "No disposition". Static. */
const char *oqc_attention_title(OqcAttentionKind kind);
/* The lot or the product that it is about, or NULL. Lent. */
const char *oqc_attention_subject(const OqcAttention *item);

/* For those that make the list. */
void oqc_attention_free(gpointer data);
/* Takes `text`. `occasion` tells this matter from others of its kind. The item is lent. */
OqcAttention *oqc_attention_add(GPtrArray *items, OqcAttentionKind kind, const char *occasion,
                                char *text);
/* "oqc BEFORE NAME AFTER", with the name quoted for a shell. Caller frees. */
char *oqc_attention_make_command(const char *before, const char *name, const char *after);
/* Makes the item one about this lot, with such a command. */
void oqc_attention_name_lot(OqcAttention *item, const OqcLot *lot, const char *before,
                            const char *after);
