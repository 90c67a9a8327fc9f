/* The audit trail in words, and as a file. */
#pragma once

#include "db/queries/audit.h"

/* What was done, in the reader's language. Lent. */
const char *oqc_audit_describe_action(const OqcAuditEntry *entry);
/* The entry's detail with its codes in words; "" when it has none. Caller frees. */
char *oqc_audit_describe_detail(const OqcAuditEntry *entry);

/* Writes OqcAuditEntry of `db`, which come newest first, as CSV with the oldest first. */
gboolean oqc_audit_save(const OqcDb *db, const GPtrArray *entries, const char *path,
                        GError **error);
