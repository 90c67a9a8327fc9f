/* Making and changing accounts. They and their secrets belong to one station. */
#pragma once

#include "db/format/person.h"
#include "db/people/sign-in.h"
#include "db/storage/db.h"

#define OQC_PIN_MIN_LENGTH 4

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
