#include "db/people/secrets.h"

#include <string.h>

#include "db/format/hash.h"
#include "db/format/station.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

/* Argon2id with little memory and more passes, so that the command line stays small. */
#define HASH_PASSES 16
#define HASH_MEMORY (4 << 20)

gboolean oqc_secrets_find_account(OqcDb *db, const char *name, OqcPerson **person, GError **error)
{
    return oqc_store_find(db, OQC_RECORD_PERSON, person, error,
                          OQC_SQL_PRESENT_ACCOUNT " AND t.name = ?1 COLLATE NOCASE", "s", name);
}

static void digest(const char *pin, const char *badge, char hash[OQC_HASH_SIZE])
{
    g_autofree char *both = g_strconcat(pin, " ", badge, NULL);

    oqc_hash_bytes(both, strlen(both), hash);
}

gboolean oqc_secrets_load(OqcDb *db, const OqcPerson *person, OqcSecrets *secrets, GError **error)
{
    OqcQuery query = oqc_query(db,
                               "SELECT coalesce(pin, ''), coalesce(badge, '') FROM secrets "
                               "WHERE key = ?1 AND pin IS NOT '' AND badge IS NOT ''",
                               "l", person->record.key);
    char hash[OQC_HASH_SIZE] = "";

    if (oqc_query_next(&query)) {
        digest(oqc_query_text(&query, 0), oqc_query_text(&query, 1), hash);
        g_strlcpy(secrets->pin, oqc_query_text(&query, 0), sizeof secrets->pin);
        g_strlcpy(secrets->badge, oqc_query_text(&query, 1), sizeof secrets->badge);
    }
    return oqc_query_finish(&query, error) && (g_str_equal(hash, person->secrets_hash) ||
                                               oqc_store_fail_altered(db, &person->record, error));
}

gboolean oqc_secrets_append(OqcDb *db, OqcPerson person, const OqcSecrets *secrets, GError **error)
{
    char hash[OQC_HASH_SIZE];

    digest(secrets->pin, secrets->badge, hash);
    person.secrets_hash = hash;
    person.has_pin = secrets->pin[0] != '\0';
    person.has_badge = secrets->badge[0] != '\0';
    return oqc_query_run(db, error, "INSERT INTO secrets SELECT records + 1, ?1, ?2 FROM head",
                         "ss", secrets->pin, secrets->badge) &&
           oqc_chain_append(db, OQC_RECORD_PERSON, &person, error);
}

void oqc_secrets_set_pin(OqcSecrets *secrets, const char *pin)
{
    secrets->pin[0] = '\0';
    if (*pin != '\0' &&
        crypto_pwhash_str(secrets->pin, pin, strlen(pin), HASH_PASSES, HASH_MEMORY) != 0)
        g_error("Out of memory while hashing a PIN");
}

gboolean oqc_secrets_match_pin(const OqcSecrets *secrets, const char *pin)
{
    return pin != NULL && secrets->pin[0] != '\0' &&
           crypto_pwhash_str_verify(secrets->pin, pin, strlen(pin)) == 0;
}

/* A badge comes without a name, so all share one salt, the hash of the file's first record, and one
 * computation finds the holder. */
gboolean oqc_secrets_set_badge(OqcDb *db, OqcSecrets *secrets, const char *badge,
                               OqcPerson **holder, GError **error)
{
    g_autoptr(OqcStation) first = NULL;
    guint8 hash[OQC_HASH_SIZE / 2];

    *holder = NULL;
    secrets->badge[0] = '\0';
    if (!oqc_db_is_given(badge))
        return TRUE;
    if (!oqc_store_find(db, OQC_RECORD_STATION, &first, error, "ORDER BY t.key", ""))
        return FALSE;
    if (first == NULL ||
        crypto_pwhash(hash, sizeof hash, badge, strlen(badge), (const guint8 *)first->record.hash,
                      HASH_PASSES, HASH_MEMORY, crypto_pwhash_ALG_ARGON2ID13) != 0)
        return oqc_db_fail(db, SQLITE_NOMEM, error);
    sodium_bin2hex(secrets->badge, sizeof secrets->badge, hash, sizeof hash);
    return oqc_store_find(db, OQC_RECORD_PERSON, holder, error,
                          OQC_SQL_PRESENT_ACCOUNT
                          " AND t.active AND t.key IN (SELECT key FROM secrets WHERE badge = ?1)",
                          "s", secrets->badge);
}
