#include "db/sync/libpq.h"

#include <dlfcn.h>
#include <glib/gi18n-lib.h>

#include "db/storage/db-private.h"

#define LIBRARY "libpq.so.5"

OqcLibpq oqc_libpq;

/* Returns why it failed, or NULL. */
static gpointer load(gpointer unused)
{
#define ENTRY(name) {#name, (gpointer *)&oqc_libpq.name},
    const struct {
        const char *name;
        gpointer *address;
    } functions[] = {OQC_LIBPQ_FUNCTIONS(ENTRY)};
    gpointer library = dlopen(LIBRARY, RTLD_NOW);

    if (library == NULL)
        return g_strdup(dlerror());
    for (guint i = 0; i < G_N_ELEMENTS(functions); i++) {
        *functions[i].address = dlsym(library, functions[i].name);
        if (*functions[i].address == NULL)
            return g_strdup(dlerror());
    }
    return NULL;
}

gboolean oqc_libpq_load(GError **error)
{
    static GOnce once = G_ONCE_INIT;
    const char *cause = g_once(&once, load, NULL);

    return cause == NULL ||
           oqc_db_refuse(error, OQC_DB_ERROR_INPUT,
                         _("PostgreSQL's client library cannot be loaded (%s). Install the "
                           "package libpq5."),
                         cause);
}
