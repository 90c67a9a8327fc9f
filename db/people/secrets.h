/* Hashed PINs and badges. They are kept beside a person's record rather than in it, so that the
 * record can go to other stations. The record holds their hash, so they cannot be swapped. */
#pragma once

#include <sodium.h>

#include "db/storage/db-private.h"

/* Each is "" when the person has none. */
typedef struct {
    char pin[crypto_pwhash_STRBYTES];
    char badge[OQC_HASH_SIZE];
} OqcSecrets;

/* The newest record of an account of this station, as clauses for the store. */
#define OQC_SQL_PRESENT_ACCOUNT                                                                    \
    "WHERE t.key = (SELECT max(p.key) FROM people p JOIN chain h USING (key) "                     \
    "WHERE p.name = t.name COLLATE NOCASE AND NOT h.imported)"

/* `person` is NULL afterwards if there is no such account. */
gboolean oqc_secrets_find_account(OqcDb *db, const char *name, OqcPerson **person, GError **error);
/* Fails unless they are the ones that the record was made with. */
gboolean oqc_secrets_load(OqcDb *db, const OqcPerson *person, OqcSecrets *secrets, GError **error);
/* Appends the record with these secrets. Call it inside a transaction. */
gboolean oqc_secrets_append(OqcDb *db, OqcPerson person, const OqcSecrets *secrets, GError **error);

void oqc_secrets_set_pin(OqcSecrets *secrets, const char *pin);
gboolean oqc_secrets_match_pin(const OqcSecrets *secrets, const char *pin);
/* Hashes the badge into `secrets`, and finds the active account that has it, or NULL. */
gboolean oqc_secrets_set_badge(OqcDb *db, OqcSecrets *secrets, const char *badge,
                               OqcPerson **holder, GError **error);
