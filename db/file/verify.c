#include "db/file/verify.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/people/secrets.h"
#include "db/records/exchange.h"
#include "db/storage/chain.h"
#include "db/storage/schema.h"
#include "db/storage/store.h"

#define STEPS_BETWEEN_LOOKS 500

typedef struct {
    OqcDb *db;
    OqcHead stored;           /* as the file has it */
    OqcHead head;             /* as the records give it */
    const char *earlier_seal; /* NULL once it has been met */
    gint64 stray_key;         /* the lowest key of a row that belongs to no record */
    const char *stray_table;
} Replay;

static gboolean find_stray(Replay *replay, const char *table, OqcRecordKind kind, gboolean own,
                           GError **error)
{
    g_autofree char *sql = g_strdup_printf(
        "SELECT k FROM (SELECT DISTINCT key AS k FROM %s ORDER BY key) WHERE NOT EXISTS "
        "(SELECT 1 FROM chain c WHERE c.key = k AND c.kind = ?1 AND NOT (?2 AND c.imported))",
        table);
    OqcQuery query = oqc_query(replay->db, sql, "si", oqc_record_kind_code(kind), own);

    if (oqc_query_next(&query) &&
        (replay->stray_table == NULL || oqc_query_int64(&query, 0) < replay->stray_key)) {
        replay->stray_key = oqc_query_int64(&query, 0);
        replay->stray_table = table;
    }
    return oqc_query_finish(&query, error);
}

static gboolean find_strays(Replay *replay, GError **error)
{
    for (OqcRecordKind kind = 0; kind < OQC_N_RECORD_KINDS; kind++) {
        if (oqc_kinds[kind].since > replay->db->format)
            continue;
        if (!find_stray(replay, oqc_kinds[kind].table, kind, FALSE, error))
            return FALSE;
        for (OQC_EACH_PART(part, &oqc_kinds[kind])) {
            if (part->since <= replay->db->format &&
                !find_stray(replay, part->table, kind, FALSE, error))
                return FALSE;
        }
    }
    return find_stray(replay, "secrets", OQC_RECORD_PERSON, TRUE, error);
}

static gboolean fail_stray(const Replay *replay, GError **error)
{
    return oqc_db_fail_damaged(replay->db, error,
                               _("A row with key %lld in the table %s is not in the hash chain: it "
                                 "was inserted, or its link was removed."),
                               (long long)replay->stray_key, replay->stray_table);
}

static gboolean fail_inserted(const Replay *replay, gint64 key, GError **error)
{
    return oqc_db_fail_damaged(replay->db, error, _("Record %lld was inserted."), (long long)key);
}

static gboolean check_record(Replay *replay, const OqcRecord *record, GError **error)
{
    OqcSecrets secrets;

    if (!record->imported && !g_str_equal(record->previous, replay->head.hash))
        return oqc_db_fail_damaged(
            replay->db, error,
            _("Record %lld does not follow from this station's record before "
              "it: one of them was replaced, or one between is missing."),
            (long long)record->key);
    if (record->kind == OQC_RECORD_PERSON && !record->imported &&
        !oqc_secrets_load(replay->db, (const OqcPerson *)record, &secrets, error))
        return FALSE;
    oqc_head_advance(&replay->head, record);
    if (replay->earlier_seal != NULL &&
        g_ascii_strcasecmp(replay->earlier_seal, replay->head.seal) == 0)
        replay->earlier_seal = NULL;
    return TRUE;
}

/* One at a time, so that the first fault is the one that is named. */
static gboolean check_records(Replay *replay, GError **error)
{
    for (gint64 key = 1; key <= replay->stored.records; key++) {
        if (replay->stray_table != NULL && replay->stray_key <= key)
            return fail_stray(replay, error);

        g_autoptr(GPtrArray) next = oqc_db_list_records(replay->db, key - 1, FALSE, 1, error);
        if (next == NULL)
            return FALSE;
        if (next->len == 0 || ((OqcRecord *)next->pdata[0])->key != key)
            return oqc_db_fail_damaged(replay->db, error, _("Record %lld is missing."),
                                       (long long)key);
        if (!check_record(replay, next->pdata[0], error))
            return FALSE;
    }
    return replay->stray_table == NULL || fail_stray(replay, error);
}

static gboolean check_end(Replay *replay, GError **error)
{
    const OqcHead *stored = &replay->stored, *replayed = &replay->head;
    g_auto(GStrv) outside = oqc_query_strings(
        replay->db, error, "SELECT key FROM chain WHERE key < 1 OR key > ?1 ORDER BY key LIMIT 1",
        "l", stored->records);
    gint64 heads = 0;

    if (outside == NULL ||
        !oqc_query_integer(replay->db, &heads, error, "SELECT count(*) FROM head", ""))
        return FALSE;
    if (outside[0] != NULL)
        return fail_inserted(replay, g_ascii_strtoll(outside[0], NULL, 10), error);
    if (heads == 1 && stored->records > 0 && g_str_equal(stored->seal, replayed->seal) &&
        stored->rank == replayed->rank && g_str_equal(stored->station, replayed->station) &&
        stored->sequence == replayed->sequence && g_str_equal(stored->hash, replayed->hash))
        return TRUE;
    return oqc_db_fail_damaged(
        replay->db, error,
        _("The seal does not match the %lld records: later ones are missing, "
          "or the end of the hash chain was changed."),
        (long long)replayed->records);
}

/* The keys of names are outside the chain, yet a missing one would hide a lot or a failed unit. */
static gboolean check_name_keys(OqcDb *db, GError **error)
{
    g_autoptr(GString) sql = g_string_new("SELECT key FROM (SELECT name, key FROM name_keys");

    if (db->format < 2)
        return TRUE;
    for (const OqcKind *kind = oqc_kinds; kind < oqc_kinds + OQC_N_RECORD_KINDS; kind++) {
        const char *joint = " UNION ALL SELECT * FROM (";

        for (OQC_EACH_FIELD(field, kind->fields)) {
            if (!field->keyed)
                continue;
            g_string_append_printf(sql, "%sSELECT name_key(%s), key FROM %s WHERE %s IS NOT NULL",
                                   joint, field->column, kind->table, field->column);
            joint = " UNION ";
        }
        g_string_append(sql, g_str_equal(joint, " UNION ") ? ")" : "");
    }
    g_string_append(sql, ") GROUP BY key, name HAVING count(*) <> 2 LIMIT 1");

    g_auto(GStrv) wrong = oqc_query_strings(db, error, sql->str, "");
    return wrong != NULL &&
           (wrong[0] == NULL ||
            oqc_db_fail_damaged(db, error, _("Record %s has a wrong entry in the index of names."),
                                wrong[0]));
}

gboolean oqc_hash_is_well_formed(const char *text)
{
    return strlen(text) == OQC_HASH_SIZE - 1 &&
           text[strspn(text, "0123456789abcdefABCDEF")] == '\0';
}

static gboolean verify(OqcDb *db, const char *earlier_seal, OqcVerification *result, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    Replay replay = {.db = db, .earlier_seal = earlier_seal};
    /* The schema comes last: whoever changes a record drops the guards first, and the record is the
     * more useful thing to name. */
    if (snapshot == NULL || !oqc_db_check_structure(db, "PRAGMA integrity_check(1)", error) ||
        !oqc_db_read_mode(db, error) || !oqc_head_read(db, &replay.stored, error) ||
        !find_strays(&replay, error) || !check_records(&replay, error) ||
        !check_end(&replay, error) || !check_name_keys(db, error) || !oqc_schema_check(db, error))
        return FALSE;
    if (replay.earlier_seal != NULL)
        return oqc_db_fail_damaged(
            db, error,
            _("It never had the seal %s: it is another or an older database, "
              "or it was rewritten."),
            earlier_seal);

    if (result != NULL) {
        result->records = replay.head.records;
        result->simulated = db->simulated;
        g_strlcpy(result->seal, replay.head.seal, sizeof result->seal);
    }
    return TRUE;
}

static int is_cancelled(void *cancellable)
{
    return g_cancellable_is_cancelled(cancellable);
}

gboolean oqc_db_verify_cancellable(const char *path, const char *earlier_seal,
                                   OqcVerification *result, GCancellable *cancellable,
                                   GError **error)
{
    int version = 0;
    g_autoptr(OqcDb) db = oqc_db_connect_known(path, &version, error);
    if (db == NULL)
        return FALSE;

    sqlite3_progress_handler(db->sqlite, STEPS_BETWEEN_LOOKS, is_cancelled, cancellable);
    return verify(db, earlier_seal, result, error);
}

gboolean oqc_db_verify(const char *path, const char *earlier_seal, OqcVerification *result,
                       GError **error)
{
    return oqc_db_verify_cancellable(path, earlier_seal, result, NULL, error);
}
