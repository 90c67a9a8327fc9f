/* A handle on a station's database, and transactions. Records are only ever added.
 *
 * A handle belongs to one thread at a time; a worker takes its own with oqc_db_reopen(). Any number
 * of handles and programs can use one file together. */
#pragma once

#include <glib.h>

#define OQC_DB_ERROR (oqc_db_error_quark())

typedef enum {
    OQC_DB_ERROR_INPUT,     /* a value that cannot be stored */
    OQC_DB_ERROR_NOT_FOUND, /* no such lot, attempt or person */
    OQC_DB_ERROR_EXISTS,    /* the name is taken, or the unit is already judged */
    OQC_DB_ERROR_DENIED,    /* nobody is signed in, not QA, or a wrong PIN */
    OQC_DB_ERROR_MODE,      /* simulated where production was asked for, or the reverse */
    /* The rest are faults of the station's storage. */
    OQC_DB_ERROR_BUSY,
    OQC_DB_ERROR_STORAGE, /* missing, full, read-only or failing */
    OQC_DB_ERROR_FOREIGN,
    OQC_DB_ERROR_NEWER,
    OQC_DB_ERROR_DAMAGED, /* or altered */
} OqcDbError;

GQuark oqc_db_error_quark(void);
/* Whether an error of this domain is a fault of the storage rather than bad input. */
gboolean oqc_db_error_is_fault(const GError *error);

typedef struct OqcDb OqcDb;

typedef enum {
    OQC_DB_PRODUCTION, /* these two make the file and its folder if they are missing */
    OQC_DB_SIMULATED,
    OQC_DB_EXISTING, /* whichever it is; it must be there */
} OqcDbMode;

void oqc_db_close(OqcDb *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcDb, oqc_db_close)

/* The absolute path. Lent. */
const char *oqc_db_get_path(const OqcDb *db);
gboolean oqc_db_is_simulated(const OqcDb *db);

/* Records added through this handle bear this time instead of the clock's; 0 goes back to the
 * clock. For demonstration histories: a production database ignores it. */
void oqc_db_set_time(OqcDb *db, gint64 time);

/* Every oqc_db_add_...() is a transaction by itself, and on disk when it returns. To check and
 * then add, or to add several records together, hold one of these. They nest. Freeing one that was
 * not committed undoes what was added in it. */
typedef struct OqcTransaction OqcTransaction;

/* Waits for other writers, and keeps them out until it ends. */
OqcTransaction *oqc_db_begin(OqcDb *db, GError **error);
/* For what the station records by itself, with or without somebody signed in. Its records need no
 * rights, and name `actor`, which may be NULL. */
OqcTransaction *oqc_db_begin_unattended(OqcDb *db, const char *actor, GError **error);
/* A snapshot for several queries, which holds up nobody. It needs no commit. */
OqcTransaction *oqc_db_begin_read(OqcDb *db, GError **error);
/* When the outermost one returns TRUE the records are on disk. It must still be freed. */
gboolean oqc_transaction_commit(OqcTransaction *transaction, GError **error);
void oqc_transaction_free(OqcTransaction *transaction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcTransaction, oqc_transaction_free)

/* The key of the newest record. It grows whenever any program adds one, and is cheap to poll. */
gboolean oqc_db_get_last_key(OqcDb *db, gint64 *key, GError **error);

/* Bookmarks are housekeeping, such as how far an export has got. They are not records: they can be
 * overwritten, are not verified and are not synced. One that was never set is "". Caller frees. */
char *oqc_db_get_bookmark(OqcDb *db, const char *name, GError **error);
gboolean oqc_db_set_bookmark(OqcDb *db, const char *name, const char *value, GError **error);
