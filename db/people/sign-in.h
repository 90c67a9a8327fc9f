/* Who is signed in, and what they may do. */
#pragma once

#include "db/format/person.h"
#include "db/storage/db.h"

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
/* A transaction, if the signed-in person has this role. */
OqcTransaction *oqc_db_begin_as(OqcDb *db, OqcRole role, GError **error);
