#include "ui/qa/common/save-config.h"

#include <glib/gi18n.h>

typedef struct {
    OqcContext *context;
    OqcConfig *before, *wanted, *after;
    char *reason;
    void (*saved)(gpointer widget);
} Change;

static gboolean save_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Change *change = data;

    change->after = oqc_config_change(db, change->before, change->wanted, change->reason, error);
    return change->after != NULL;
}

static void save_done(gpointer widget, gpointer data, const GError *error)
{
    const Change *change = data;

    oqc_context_set_config(change->context, change->after);
    if (change->saved != NULL)
        change->saved(widget);
}

static void free_change(gpointer data)
{
    g_autofree Change *change = data;

    oqc_config_free(change->before);
    oqc_config_free(change->wanted);
    oqc_config_free(change->after);
    g_free(change->reason);
}

void oqc_save_config(OqcContext *context, gpointer widget, const OqcConfig *wanted,
                     const char *reason, void (*saved)(gpointer widget))
{
    static const OqcJob job = {save_work, save_done, free_change, N_("Settings Not Saved")};
    const Change change = {
        .context = context,
        .before = oqc_config_copy(oqc_context_get_config(context)),
        .wanted = oqc_config_copy(wanted),
        .reason = g_strdup(reason),
        .saved = saved,
    };

    oqc_context_run(context, &job, widget, g_memdup2(&change, sizeof change));
}
