/* An account, as of one change to it. */
#pragma once

#include "db/format/record.h"

typedef enum {
    OQC_ROLE_OPERATOR,
    OQC_ROLE_QA,
} OqcRole;

/* "operator" or "qa". */
const char *oqc_role_code(OqcRole role);

typedef struct {
    OqcRecord record;
    const char *name; /* matched in any letter case */
    OqcRole role;
    gboolean active;
    gboolean has_pin, has_badge;
    const char *secrets_hash; /* ties the hashed PIN and badge, kept apart, to this record */
    /* What this record changed, joined by spaces: added, operator, qa, pin-set, pin-removed,
     * badge-set, badge-removed, disabled, enabled. */
    const char *changes;
    const char *reason;
} OqcPerson;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcPerson, oqc_record_free)
