/* What waits for QA, most pressing first. */
#pragma once

#include "app/bench/config.h"
#include "db/format/record.h"

#define OQC_STALE_DAYS 3
#define OQC_CALIBRATION_WARNING_DAYS 14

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

/* OqcAttention. Caller unrefs. */
GPtrArray *oqc_attention_list(OqcDb *db, const OqcConfig *config, GError **error);
/* QA only: records that a matter was looked into, which takes it off the list at every station. */
gboolean oqc_attention_dismiss(OqcDb *db, const OqcConfig *config, const char *id,
                               const char *reason, GError **error);
