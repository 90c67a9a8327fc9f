#include "ui/backups.h"

#include <glib/gi18n.h>

#include "app/records.h"

static gboolean back_up_work(OqcDb *db, gpointer config, GCancellable *cancellable, GError **error)
{
    return oqc_records_back_up(db, config, error);
}

static void back_up_done(gpointer context, gpointer config, const GError *error)
{
    g_autofree char *text =
        error != NULL ? g_strdup_printf(_("No backup was made. %s"), error->message) : NULL;

    oqc_context_set_status(context, "backup", text, TRUE);
}

void oqc_backups_run(OqcContext *context)
{
    static const OqcJob job = {back_up_work, back_up_done, (GDestroyNotify)oqc_config_free};

    oqc_context_run(context, &job, context, oqc_config_copy(oqc_context_get_config(context)));
}
