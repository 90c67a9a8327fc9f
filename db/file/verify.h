/* Checks a whole database against its hash chain. */
#pragma once

#include <gio/gio.h>

#include "db/format/record.h"
#include "db/storage/db.h"

typedef struct {
    gint64 records;
    gboolean simulated;
    /* Covers every record in the file. Noted down elsewhere, it exposes even a rewritten file. */
    char seal[OQC_HASH_SIZE];
} OqcVerification;

/* Whether the text has the form of a hash or a seal. */
gboolean oqc_hash_is_well_formed(const char *text);

/* Checks the file's structure, every row of every record, and the guards against changes. Fails
 * with OQC_DB_ERROR_DAMAGED, naming the first altered, missing or inserted record. With
 * `earlier_seal`, the file must also once have had that seal. It takes a path because it reads
 * files that oqc_db_open() refuses, and it changes nothing. `result` may be NULL. */
gboolean oqc_db_verify(const char *path, const char *earlier_seal, OqcVerification *result,
                       GError **error);
/* The same, giving up with G_IO_ERROR_CANCELLED when asked: a large file takes minutes. */
gboolean oqc_db_verify_cancellable(const char *path, const char *earlier_seal,
                                   OqcVerification *result, GCancellable *cancellable,
                                   GError **error);
