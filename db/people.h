/* Accounts, signing in, and who may do what. Accounts and their secrets belong to one station. */
#pragma once

#include "db/record.h"

#define OQC_PIN_MIN_LENGTH 4

typedef enum {
    OQC_ROLE_OPERATOR,
    OQC_ROLE_QA,
} OqcRole;

/* "operator" or "qa". */
const char *oqc_role_code(OqcRole role);

/* An account as of one change to it. */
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

typedef struct {
    const char *name;
    OqcRole role;
    gboolean disabled;
    const char *pin, *badge; /* NULL keeps the present one, and "" removes it */
    const char *reason;
} OqcAccount;

/* QA only, but the first account of a database needs nobody signed in: it must be QA, and is signed
 * in at once. QA needs a PIN; an operator a PIN or a badge. */
gboolean oqc_db_add_person(OqcDb *db, const OqcAccount *account, GError **error);
/* QA only, with a reason. The last active QA account cannot be disabled or demoted. */
gboolean oqc_db_change_person(OqcDb *db, const OqcAccount *account, GError **error);
/* For whoever signed in with a PIN. */
gboolean oqc_db_change_own_pin(OqcDb *db, const char *pin, GError **error);

/* OqcPerson by name, disabled ones too. Empty until the first account is made. */
GPtrArray *oqc_db_list_people(OqcDb *db, GError **error);
OqcPerson *oqc_db_get_person(OqcDb *db, const char *name, GError **error);

/* Takes some tens of milliseconds. After three wrong PINs the account is refused for a time that
 * doubles with each further one. A failure leaves whoever was signed in. A simulated database asks
 * no PIN, and takes a name that has no account as QA. */
gboolean oqc_db_sign_in(OqcDb *db, const char *name, const char *pin, GError **error);
/* A badge gives an operator's rights only, even to a QA engineer. */
gboolean oqc_db_sign_in_badge(OqcDb *db, const char *badge, GError **error);
void oqc_db_sign_out(OqcDb *db);
/* Signs in on `db` whoever is signed in on `other`, a handle on the same file. */
void oqc_db_sign_in_as(OqcDb *db, const OqcDb *other);

/* NULL when nobody is signed in. It stays valid. */
const char *oqc_db_get_user(const OqcDb *db);
/* As of signing in; for enabling controls. */
gboolean oqc_db_is_qa(const OqcDb *db);
/* Checks against the account as it is now. Adding a record does this by itself. */
gboolean oqc_db_require_role(OqcDb *db, OqcRole role, GError **error);
