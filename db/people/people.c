#include "db/people/people.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/people/secrets.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

GPtrArray *oqc_db_list_people(OqcDb *db, GError **error)
{
    return oqc_store_list(db, OQC_RECORD_PERSON, OQC_LOAD_WHOLE, error,
                          OQC_SQL_PRESENT_ACCOUNT " ORDER BY t.name COLLATE NOCASE", "");
}

OqcPerson *oqc_db_get_person(OqcDb *db, const char *name, GError **error)
{
    OqcPerson *person = NULL;

    if (oqc_secrets_find_account(db, name, &person, error) && person == NULL)
        oqc_db_refuse(error, OQC_DB_ERROR_NOT_FOUND,
                      _("There is no account “%s”. Look for the name in the list of people."),
                      name);
    return person;
}

static gboolean check_pin(const char *pin, GError **error)
{
    if (g_utf8_validate(pin, -1, NULL) && g_utf8_strlen(pin, -1) >= OQC_PIN_MIN_LENGTH)
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                         _("A PIN needs at least %d characters. Choose a longer one."),
                         OQC_PIN_MIN_LENGTH);
}

static gboolean change_badge(OqcDb *db, const OqcAccount *account, OqcSecrets *secrets,
                             GError **error)
{
    g_autoptr(OqcPerson) holder = NULL;

    if (!oqc_secrets_set_badge(db, secrets, account->badge, &holder, error))
        return FALSE;
    return holder == NULL || g_ascii_strcasecmp(holder->name, account->name) == 0 ||
           oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                         _("That badge belongs to %s. Use another, or take it from that account."),
                         holder->name);
}

/* Two names that look the same in the audit must be the same account. */
static gboolean check_name(const char *name, GError **error)
{
    if (oqc_db_is_given(name) && g_utf8_validate(name, -1, NULL) &&
        !g_unichar_isspace(g_utf8_get_char(name)) &&
        !g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(name + strlen(name)))))
        return TRUE;
    return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                         _("An account needs a name, without a space at either end. Type one."));
}

static char *list_changes(const OqcPerson *before, const OqcAccount *account,
                          const OqcSecrets *secrets)
{
    static const OqcPerson nobody = {.active = TRUE};
    const OqcPerson *was = before != NULL ? before : &nobody;
    GString *words = g_string_new(before == NULL ? "added " : "");

    if (before == NULL || before->role != account->role)
        g_string_append_printf(words, "%s ", oqc_role_code(account->role));
    if (oqc_db_is_given(account->pin))
        g_string_append(words, "pin-set ");
    else if (was->has_pin && secrets->pin[0] == '\0')
        g_string_append(words, "pin-removed ");
    if (oqc_db_is_given(account->badge) && secrets->badge[0] != '\0')
        g_string_append(words, "badge-set ");
    else if (was->has_badge && secrets->badge[0] == '\0')
        g_string_append(words, "badge-removed ");
    if (!was->active != !!account->disabled)
        g_string_append(words, was->active ? "disabled" : "enabled");
    return g_strchomp(g_string_free(words, FALSE));
}

/* `before` is NULL for a new account, and `secrets` come as they were. A disabled account gives up
 * its badge, which may go to someone else. */
static gboolean save(OqcDb *db, const OqcPerson *before, const OqcAccount *account,
                     OqcSecrets *secrets, GError **error)
{
    if (oqc_db_is_given(account->pin) && !check_pin(account->pin, error))
        return FALSE;
    if (account->pin != NULL)
        oqc_secrets_set_pin(secrets, account->pin);
    if (account->badge != NULL && !change_badge(db, account, secrets, error))
        return FALSE;

    if (account->disabled)
        secrets->badge[0] = '\0';
    else if (secrets->pin[0] == '\0' && account->role == OQC_ROLE_QA)
        return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                             _("A QA account needs a PIN. Give it one."));
    else if (secrets->pin[0] == '\0' && secrets->badge[0] == '\0')
        return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                             _("An operator needs a PIN or a badge. Give one of them."));

    g_autofree char *changes = list_changes(before, account, secrets);
    if (*changes == '\0')
        return oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                             _("That would leave the account “%s” as it is."), account->name);

    OqcPerson person = {.name = account->name,
                        .changes = changes,
                        .role = account->role,
                        .active = !account->disabled,
                        .reason = account->reason};
    return oqc_secrets_append(db, person, secrets, error) &&
           (account->pin == NULL ||
            oqc_query_run(db, error, "DELETE FROM wrong_pins WHERE name = ?1", "s", account->name));
}

/* Without one, nobody could ever change an account again. */
static gboolean check_qa_remains(OqcDb *db, GError **error)
{
    g_autoptr(OqcPerson) qa = NULL;

    return oqc_store_find(db, OQC_RECORD_PERSON, &qa, error,
                          OQC_SQL_PRESENT_ACCOUNT " AND t.active AND t.role = 'qa'", "") &&
           (qa != NULL || db->simulated ||
            oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                          _("The station needs an active QA account. Make one first.")));
}

gboolean oqc_db_add_person(OqcDb *db, const OqcAccount *account, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcPerson) namesake = NULL;
    OqcSecrets secrets = {0};
    gint64 accounts = 0;

    if (transaction == NULL || !check_name(account->name, error) ||
        !oqc_query_integer(db, &accounts, error,
                           "SELECT count(*) FROM people JOIN chain USING (key) WHERE NOT imported",
                           ""))
        return FALSE;
    gboolean first = accounts == 0 && db->user == NULL;
    if ((!first && !oqc_db_require_role(db, OQC_ROLE_QA, error)) ||
        !oqc_secrets_find_account(db, account->name, &namesake, error))
        return FALSE;
    if (namesake != NULL)
        return oqc_db_refuse(error, OQC_DB_ERROR_EXISTS,
                             _("There is already an account “%s”. Choose another name."),
                             namesake->name);

    if (first)
        db->user = g_intern_string(account->name);
    gboolean saved = save(db, NULL, account, &secrets, error) && check_qa_remains(db, error) &&
                     oqc_transaction_commit(transaction, error);
    if (first && saved)
        db->role = account->role;
    else if (first)
        oqc_db_sign_out(db);
    return saved;
}

gboolean oqc_db_change_person(OqcDb *db, const OqcAccount *account, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_QA, error);
    if (transaction == NULL || !oqc_db_require_reason(account->reason, error))
        return FALSE;
    g_autoptr(OqcPerson) person = oqc_db_get_person(db, account->name, error);
    OqcSecrets secrets;
    if (person == NULL || !oqc_secrets_load(db, person, &secrets, error))
        return FALSE;

    OqcAccount changed = *account;
    changed.name = person->name;
    return save(db, person, &changed, &secrets, error) && check_qa_remains(db, error) &&
           oqc_transaction_commit(transaction, error);
}

gboolean oqc_db_change_own_pin(OqcDb *db, const char *pin, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_OPERATOR, error);
    if (transaction == NULL || !check_pin(pin, error))
        return FALSE;
    if (db->by_badge)
        return oqc_db_refuse(error, OQC_DB_ERROR_DENIED,
                             _("A badge is not enough to change a PIN. Sign in with the PIN, or "
                               "ask QA for a new one."));
    g_autoptr(OqcPerson) person = oqc_db_get_person(db, db->user, error);
    OqcSecrets secrets;
    if (person == NULL || !oqc_secrets_load(db, person, &secrets, error))
        return FALSE;

    OqcAccount account = {.name = person->name, .role = person->role, .pin = pin};
    return save(db, person, &account, &secrets, error) &&
           oqc_transaction_commit(transaction, error);
}
