#include "db/records/attempt.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "db/people/sign-in.h"
#include "db/records/lot.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

static gboolean counts(const OqcAttempt *attempt)
{
    return oqc_db_is_given(attempt->lot) && oqc_attempt_is_judged(attempt) && !attempt->retest &&
           attempt->voided == NULL;
}

static gboolean check_pass(const OqcAttempt *attempt, GError **error)
{
    const char *against = attempt->n_defects > 0 ? attempt->defects[0].code : NULL;

    for (guint i = 0; i < attempt->n_steps; i++) {
        if (attempt->steps[i].result == OQC_STEP_FAILED)
            against = attempt->steps[i].name;
    }
    for (guint i = 0; i < attempt->n_readings; i++) {
        const OqcReading *reading = &attempt->readings[i];

        if (reading->result == OQC_STEP_FAILED ||
            (reading->result == OQC_STEP_PASSED && !isfinite(reading->value)))
            against = reading->name;
    }
    return attempt->outcome != OQC_OUTCOME_PASS || against == NULL ||
           oqc_db_refuse(error, OQC_DB_ERROR_INPUT, "A pass cannot be recorded with %s against it.",
                         against);
}

static gboolean check_lot(OqcDb *db, const OqcAttempt *attempt, GError **error)
{
    gboolean own = FALSE;

    if (attempt->purpose != OQC_PURPOSE_LOT)
        return !oqc_db_is_given(attempt->lot) ||
               oqc_db_refuse(error, OQC_DB_ERROR_INPUT, "A station check belongs to no lot.");
    if (!oqc_db_is_own_lot(db, attempt->lot, &own, error))
        return FALSE;
    return own || oqc_db_refuse(error, OQC_DB_ERROR_NOT_FOUND,
                                _("This lot was not opened at this station. Inspect it at the "
                                  "station that opened it."));
}

static gboolean check_first(OqcDb *db, const OqcAttempt *attempt, GError **error)
{
    gint64 twin = 0, taken = 0;

    if (!oqc_query_integer(
            db, &twin, error,
            "SELECT position FROM name_keys n CROSS JOIN attempts t USING (key) "
            "WHERE ?2 IS NOT NULL AND n.name = name_key(?2) AND " OQC_SQL_COUNTED("?1"),
            "ss", attempt->lot, attempt->serial) ||
        !oqc_query_integer(
            db, &taken, error,
            "SELECT 1 FROM attempts t WHERE position = ?2 AND " OQC_SQL_COUNTED("?1"), "si",
            attempt->lot, attempt->position))
        return FALSE;
    if (twin != 0)
        return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                             _("Serial %s is already judged in this lot, as unit %d. Take another "
                               "unit, or have QA void that result."),
                             attempt->serial, (int)twin);
    return !taken || oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                                   _("Unit %d of this lot is already judged. Go on with the next, "
                                     "or have QA void that result."),
                                   attempt->position);
}

gboolean oqc_db_add_attempt(OqcDb *db, OqcAttempt *attempt, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_OPERATOR, error);

    attempt->counted = counts(attempt);
    return transaction != NULL && check_pass(attempt, error) && check_lot(db, attempt, error) &&
           (!attempt->counted || check_first(db, attempt, error)) &&
           oqc_chain_append(db, OQC_RECORD_ATTEMPT, attempt, error) &&
           oqc_transaction_commit(transaction, error);
}

gboolean oqc_db_void_attempt(OqcDb *db, const char *attempt_id, const char *reason, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_QA, error);
    if (transaction == NULL || !oqc_db_require_reason(reason, error))
        return FALSE;
    g_autoptr(OqcAttempt) attempt = oqc_db_get_attempt(db, attempt_id, error);
    if (attempt == NULL)
        return FALSE;
    if (attempt->voided != NULL)
        return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS, _("That result is already void."));

    OqcVoid record = {.attempt = attempt_id, .lot = attempt->lot, .reason = reason};
    return oqc_chain_append(db, OQC_RECORD_VOID, &record, error) &&
           oqc_transaction_commit(transaction, error);
}

/* `clauses` may use `lot` as ?1, `text` as ?2 and `limit` as ?3. */
static GPtrArray *list(OqcDb *db, OqcLoad load, const char *clauses, const char *lot,
                       const char *text, guint limit, GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    if (snapshot == NULL)
        return NULL;
    g_autoptr(GPtrArray) attempts = oqc_store_list(db, OQC_RECORD_ATTEMPT, load, error, clauses,
                                                   "ssl", lot, text, (gint64)limit);

    for (guint i = 0; attempts != NULL && i < attempts->len; i++) {
        OqcAttempt *attempt = attempts->pdata[i];

        if (!oqc_store_find(db, OQC_RECORD_VOID, &attempt->voided, error,
                            "WHERE t.attempt = ?1 ORDER BY t.rank, t.id", "s", attempt->record.id))
            return NULL;
        attempt->counted = counts(attempt);
    }
    return g_steal_pointer(&attempts);
}

OqcAttempt *oqc_db_get_attempt(OqcDb *db, const char *id, GError **error)
{
    g_autoptr(GPtrArray) found = list(db, OQC_LOAD_WHOLE, "WHERE t.id = ?2", NULL, id, 0, error);

    if (found != NULL && found->len > 0)
        return g_ptr_array_steal_index(found, 0);
    if (found != NULL)
        oqc_db_refuse(error, OQC_DB_ERROR_NOT_FOUND, _("There is no attempt %s."), id);
    return NULL;
}

#define OLDEST_FIRST " ORDER BY t.rank, t.id"

GPtrArray *oqc_db_list_attempts(OqcDb *db, const char *lot_id, GError **error)
{
    return list(db, OQC_LOAD_BRIEF, "WHERE t.lot = ?1" OLDEST_FIRST, lot_id, NULL, 0, error);
}

GPtrArray *oqc_db_list_whole_attempts(OqcDb *db, const char *lot_id, GError **error)
{
    return list(db, OQC_LOAD_WHOLE, "WHERE t.lot = ?1" OLDEST_FIRST, lot_id, NULL, 0, error);
}

GPtrArray *oqc_db_list_stress_attempts(OqcDb *db, const char *test_id, GError **error)
{
    return list(db, OQC_LOAD_WHOLE, "WHERE t.stress_test = ?2" OLDEST_FIRST, NULL, test_id, 0,
                error);
}

GPtrArray *oqc_db_list_recent_attempts(OqcDb *db, const char *lot_id, guint limit, GError **error)
{
    return list(db, OQC_LOAD_BRIEF,
                "WHERE t.lot IS ?1 AND (?1 IS NOT NULL OR (NOT c.imported AND "
                "t.stress_test IS NULL)) ORDER BY t.rank DESC LIMIT ?3",
                lot_id, NULL, limit, error);
}

GPtrArray *oqc_db_find_serial(OqcDb *db, const char *serial, const char *lot_id, GError **error)
{
    return list(db, OQC_LOAD_BRIEF,
                "WHERE " OQC_SQL_NAMED("?2") " AND (?1 IS NULL OR +t.lot = ?1)" OLDEST_FIRST,
                lot_id, serial, 0, error);
}

GPtrArray *oqc_db_list_failures(OqcDb *db, const char *lot_id, GError **error)
{
    return list(db, OQC_LOAD_BRIEF,
                "WHERE t.outcome = 'fail' AND " OQC_SQL_COUNTED("?1") " ORDER BY t.position",
                lot_id, NULL, 0, error);
}

/* A count needs no more of a fail or a clean pass than a list gives, and there may be thousands. */
static gboolean lacks_steps(OqcDb *db, const OqcAttempt *attempt, gint64 *lacks, GError **error)
{
    *lacks = attempt->outcome != OQC_OUTCOME_FAIL;
    return attempt->outcome != OQC_OUTCOME_PASS ||
           oqc_query_integer(db, lacks, error,
                             "SELECT " OQC_SQL_MARKED " FROM attempts t WHERE key = ?1", "l",
                             attempt->record.key);
}

GPtrArray *oqc_db_list_marked_attempts(OqcDb *db, const char *lot_id, GError **error)
{
    // clang-format off
    g_autoptr(GPtrArray) attempts = list(db, OQC_LOAD_BRIEF,
        "WHERE t.key IN (WITH marked AS MATERIALIZED (SELECT t.key, t.position, t.outcome "
        "FROM attempts t WHERE t.lot = ?1 AND " OQC_SQL_MARKED ") "
        "SELECT key FROM attempts WHERE EXISTS (SELECT 1 FROM marked) AND lot = ?1 "
        "AND position IN (SELECT position FROM marked) "
        "UNION SELECT same.key FROM marked CROSS JOIN attempts a USING (key) "
        "CROSS JOIN name_keys n ON n.name = name_key(a.serial) "
        "CROSS JOIN attempts same ON same.key = n.key "
        "WHERE a.outcome <> 'fail' AND a.serial IS NOT NULL AND same.lot = ?1)" OLDEST_FIRST,
        lot_id, NULL, 0, error);
    // clang-format on

    for (guint i = 0; attempts != NULL && i < attempts->len; i++) {
        g_autoptr(OqcAttempt) brief = NULL;
        gint64 lacks = 0;

        if (!lacks_steps(db, attempts->pdata[i], &lacks, error))
            return NULL;
        if (!lacks)
            continue;
        brief = attempts->pdata[i];
        attempts->pdata[i] = oqc_db_get_attempt(db, brief->record.id, error);
        if (attempts->pdata[i] == NULL)
            return NULL;
    }
    return g_steal_pointer(&attempts);
}

GArray *oqc_db_list_positions(OqcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(GArray) positions = g_array_new(FALSE, FALSE, sizeof(int));
    OqcQuery query = oqc_query(
        db, "SELECT position FROM attempts t WHERE " OQC_SQL_COUNTED("?1") " GROUP BY position",
        "s", lot_id);

    while (oqc_query_next(&query)) {
        int position = oqc_query_int(&query, 0);
        g_array_append_val(positions, position);
    }
    return oqc_query_finish(&query, error) ? g_steal_pointer(&positions) : NULL;
}
