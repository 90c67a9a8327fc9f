#include "db/people/sign-in.h"

#include <glib/gi18n-lib.h>

#include "db/format/act.h"
#include "db/people/secrets.h"
#include "db/storage/chain.h"
#include "db/storage/query.h"

#define FREE_TRIES 3
#define FIRST_WAIT (5 * G_TIME_SPAN_SECOND)
#define MAX_DOUBLINGS 8 /* about 21 minutes */

static gboolean admit(OqcDb *db, const char *name, OqcRole role, gboolean by_badge)
{
    db->user = g_intern_string(name);
    db->role = role;
    db->by_badge = by_badge;
    return TRUE;
}

static gboolean refuse_disabled(const char *name, GError **error)
{
    return oqc_db_refuse(error, OQC_DB_ERROR_DENIED,
                         _("The account “%s” is disabled. Ask QA to enable it."), name);
}

static gboolean refuse_pin(GError **error)
{
    return oqc_db_refuse(error, OQC_DB_ERROR_DENIED,
                         _("The name or the PIN is wrong. Try again, or ask QA for a new PIN."));
}

/* Counts the try as wrong before the PIN is looked at, so that killing the program gains nothing.
 * Returns the number of wrong tries in a row with this one, or 0 if it may not be made. */
static gint64 count_try(OqcDb *db, const char *name, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    gint64 now = g_get_real_time(), wrong = 0, last = 0;

    /* A clock set backwards must not lock anybody out for longer than the wait. */
    if (transaction == NULL ||
        !oqc_query_run(db, error, "UPDATE wrong_pins SET time = ?1 WHERE time > ?1", "l", now) ||
        !oqc_query_integer(db, &wrong, error, "SELECT count FROM wrong_pins WHERE name = ?1", "s",
                           name) ||
        !oqc_query_integer(db, &last, error, "SELECT time FROM wrong_pins WHERE name = ?1", "s",
                           name))
        return 0;

    gint64 wait = wrong < FREE_TRIES ? 0 : FIRST_WAIT << MIN(wrong - FREE_TRIES, MAX_DOUBLINGS);
    if (now < last + wait) {
        if (oqc_transaction_commit(transaction, error))
            oqc_db_refuse(error, OQC_DB_ERROR_DENIED,
                          _("Too many wrong PINs for %s. Wait %d s, or ask QA for a new PIN."),
                          name, (int)((last + wait - now - 1) / G_TIME_SPAN_SECOND) + 1);
        return 0;
    }
    gboolean counted = oqc_query_run(db, error, "REPLACE INTO wrong_pins VALUES (?1, ?2, ?3)",
                                     "sll", name, wrong + 1, now) &&
                       oqc_transaction_commit(transaction, error);
    return counted ? wrong + 1 : 0;
}

static gboolean check_pin(OqcDb *db, const OqcPerson *person, const char *pin, GError **error)
{
    OqcSecrets secrets;
    if (!oqc_secrets_load(db, person, &secrets, error))
        return FALSE;
    gint64 wrong = count_try(db, person->name, error);
    if (wrong == 0)
        return FALSE;
    if (oqc_secrets_match_pin(&secrets, pin))
        return oqc_query_run(db, error, "DELETE FROM wrong_pins WHERE name = ?1", "s",
                             person->name);

    OqcAct lock = {
        .action = "sign-in-slowed", .subject = person->name, .reason = "three wrong PINs"};
    return (wrong != FREE_TRIES || oqc_chain_append(db, OQC_RECORD_ACT, &lock, error)) &&
           refuse_pin(error);
}

gboolean oqc_db_sign_in(OqcDb *db, const char *name, const char *pin, GError **error)
{
    g_autoptr(OqcPerson) person = NULL;

    if (!oqc_db_is_given(name) || !g_utf8_validate(name, -1, NULL))
        return refuse_pin(error);
    if (!oqc_secrets_find_account(db, name, &person, error))
        return FALSE;
    if (person == NULL)
        return db->simulated ? admit(db, name, OQC_ROLE_QA, FALSE) : refuse_pin(error);
    if (!db->simulated && !check_pin(db, person, pin, error))
        return FALSE;
    return person->active ? admit(db, person->name, person->role, FALSE)
                          : refuse_disabled(person->name, error);
}

gboolean oqc_db_sign_in_badge(OqcDb *db, const char *badge, GError **error)
{
    g_autoptr(OqcPerson) holder = NULL;
    OqcSecrets secrets;

    if (!oqc_secrets_set_badge(db, &secrets, badge, &holder, error))
        return FALSE;
    if (holder == NULL)
        return oqc_db_refuse(
            error, OQC_DB_ERROR_DENIED,
            _("This badge is not known here. Scan it again, or ask QA to add it."));
    return oqc_secrets_load(db, holder, &secrets, error) &&
           admit(db, holder->name, OQC_ROLE_OPERATOR, TRUE);
}

void oqc_db_sign_out(OqcDb *db)
{
    admit(db, NULL, OQC_ROLE_OPERATOR, FALSE);
}

void oqc_db_sign_in_as(OqcDb *db, const OqcDb *other)
{
    g_return_if_fail(g_str_equal(db->path, other->path));
    admit(db, other->user, other->role, other->by_badge);
}

const char *oqc_db_get_user(const OqcDb *db)
{
    return db->user;
}

gboolean oqc_db_is_qa(const OqcDb *db)
{
    return db->user != NULL && db->role == OQC_ROLE_QA;
}

gboolean oqc_db_require_role(OqcDb *db, OqcRole role, GError **error)
{
    g_autoptr(OqcPerson) person = NULL;

    if (db->user == NULL)
        return oqc_db_refuse(error, OQC_DB_ERROR_DENIED, _("Nobody is signed in. Sign in first."));
    if (!oqc_secrets_find_account(db, db->user, &person, error))
        return FALSE;
    if (person != NULL ? !person->active : !db->simulated)
        return refuse_disabled(db->user, error);
    if (db->role >= role && (person == NULL || person->role >= role))
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_DENIED,
                         _("Only QA may do this. Have a QA engineer sign in with their PIN."));
}

OqcTransaction *oqc_db_begin_as(OqcDb *db, OqcRole role, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);

    if (transaction == NULL || (!db->unattended && !oqc_db_require_role(db, role, error)))
        return NULL;
    return g_steal_pointer(&transaction);
}
