#include "db/file/open.h"

#include <glib/gi18n-lib.h>

#include "db/file/migration.h"
#include "db/format/station.h"
#include "db/people/sign-in.h"
#include "db/storage/chain.h"
#include "db/storage/schema.h"
#include "db/storage/store.h"

/* Up to this size, reading the whole file at every start costs only a few milliseconds. */
#define CHECK_WHOLE_BYTES (4 << 20)
#define SIMULATED_USER "simulator"

static gboolean create(OqcDb *db, gboolean simulated, GError **error)
{
    g_autofree char *host = g_utf8_make_valid(g_get_host_name(), -1);
    OqcStation station = {.name = *host != '\0' ? host : "station", .simulated = simulated};
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    int version = 0;

    if (transaction == NULL || !oqc_db_read_version(db, &version, error))
        return FALSE;
    if (version > 0) /* another program was quicker */
        return TRUE;
    db->simulated = simulated;
    return oqc_schema_create(db, error) &&
           oqc_chain_append(db, OQC_RECORD_STATION, &station, error) &&
           oqc_transaction_commit(transaction, error);
}

/* What can be afforded at every start. The rest is for oqc_db_verify(). */
static gboolean check_contents(OqcDb *db, OqcDbMode mode, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(OqcStation) first = NULL;
    gint64 last = 0;
    OqcHead head;

    if (snapshot == NULL || !oqc_schema_check(db, error) || !oqc_head_read(db, &head, error) ||
        !oqc_db_read_mode(db, error) ||
        !oqc_query_integer(db, &last, error, "SELECT max(key) FROM chain", "") ||
        !oqc_store_find(db, OQC_RECORD_STATION, &first, error, "WHERE t.key = 1", ""))
        return FALSE;
    if (first == NULL || last != head.records)
        return oqc_db_fail_damaged(db, error, _("Records are missing or were inserted."));
    return oqc_db_check_mode(db, mode, error);
}

/* A new file and a backup have a plain journal. SQLite does not always wait for the lock that the
 * change needs, so two programs starting together need another try. */
static gboolean use_log(OqcDb *db, GError **error)
{
    gint64 deadline = g_get_monotonic_time() + OQC_DB_BUSY_TIMEOUT_MS * G_TIME_SPAN_MILLISECOND;
    int status = SQLITE_OK;

    if (sqlite3_db_readonly(db->sqlite, "main"))
        return TRUE;
    while ((status = sqlite3_exec(db->sqlite, "PRAGMA journal_mode = WAL", NULL, NULL, NULL)) ==
               SQLITE_BUSY &&
           g_get_monotonic_time() < deadline)
        g_usleep(5 * G_TIME_SPAN_MILLISECOND);
    if (status != SQLITE_OK)
        return oqc_db_fail(db, status, error);

    gint64 logged = 0;
    gboolean ok = oqc_query_integer(db, &logged, error,
                                    "SELECT journal_mode = 'wal' FROM pragma_journal_mode", "");
    db->logged = logged != 0;
    return ok;
}

static gboolean set_durability(OqcDb *db, GError **error)
{
    return oqc_query_script(db,
                            "PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216; "
                            "PRAGMA temp_store = MEMORY",
                            error);
}

OqcDb *oqc_db_open(const char *path, OqcDbMode mode, GError **error)
{
    g_autoptr(OqcDb) db = NULL;
    int version = 0;

    if (mode == OQC_DB_EXISTING)
        db = oqc_db_connect_known(path, &version, error);
    else if (oqc_db_create_file(path, error))
        db = oqc_db_connect_known_or_empty(path, &version, error);
    if (db == NULL || !set_durability(db, error))
        return NULL;

    if (version == 0 && !create(db, mode == OQC_DB_SIMULATED, error))
        return NULL;
    if (version > 0 && oqc_db_size_of_file(db->path) <= CHECK_WHOLE_BYTES &&
        !oqc_db_check_structure(db, "PRAGMA quick_check(1)", error))
        return NULL;
    /* An older file is checked first too: a migration must neither hide damage nor touch a file
     * that is then refused. */
    if (db->format < oqc_schema_get_version() &&
        (!check_contents(db, mode, error) || !oqc_migration_run(db, oqc_migration_steps, error)))
        return NULL;
    if (!check_contents(db, mode, error) || !use_log(db, error))
        return NULL;

    sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    if (db->simulated) {
        db->user = SIMULATED_USER;
        db->role = OQC_ROLE_QA;
    }
    return g_steal_pointer(&db);
}

OqcDb *oqc_db_reopen(const OqcDb *db, GError **error)
{
    g_autoptr(OqcDb) other = oqc_db_connect(db->path, error);

    if (other == NULL || !set_durability(other, error) ||
        !check_contents(other, db->simulated ? OQC_DB_SIMULATED : OQC_DB_PRODUCTION, error))
        return NULL;
    other->logged = db->logged;
    oqc_db_sign_in_as(other, db);
    return g_steal_pointer(&other);
}
