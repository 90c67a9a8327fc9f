#include "db/sync/address.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/storage/db-private.h"
#include "db/sync/libpq.h"

const char *oqc_address_option(const PQconninfoOption *options, const char *keyword)
{
    for (; options != NULL && options->keyword != NULL; options++) {
        if (g_str_equal(options->keyword, keyword) && oqc_db_is_given(options->val))
            return options->val;
    }
    return NULL;
}

/* A bare @ or / in a URI's password pushes the rest of it into the host, the port or the database,
 * which errors do repeat. A host may start with @, for an abstract socket. */
static gboolean has_spilt(const PQconninfoOption *options)
{
    const char *host = oqc_address_option(options, "host");
    const char *port = oqc_address_option(options, "port");
    const char *database = oqc_address_option(options, "dbname");

    return (host != NULL && strchr(host + 1, '@') != NULL) ||
           (port != NULL && port[strspn(port, "0123456789,")] != '\0') ||
           (database != NULL && strchr(database, '@') != NULL);
}

gboolean oqc_address_check(const char *conninfo, GError **error)
{
    if (!oqc_libpq_load(error))
        return FALSE;
    g_autoptr(PQconninfoOption) options = oqc_libpq.PQconninfoParse(conninfo, NULL);

    return (options != NULL && !has_spilt(options)) ||
           oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                         _("The server's address is not a libpq connection string. Write it like "
                           "“host=quality dbname=oqc user=line1”, and keep the password in "
                           "~/.pgpass."));
}

gboolean oqc_address_has_password(const char *conninfo)
{
    if (!oqc_libpq_load(NULL))
        return FALSE;
    g_autoptr(PQconninfoOption) options = oqc_libpq.PQconninfoParse(conninfo, NULL);

    return oqc_address_option(options, "password") != NULL ||
           oqc_address_option(options, "sslpassword") != NULL;
}
