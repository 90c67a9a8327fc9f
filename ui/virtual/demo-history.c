#include "ui/virtual/demo-history.h"

#include <glib/gi18n.h>

#include "app/virtual/demo/demo.h"
#include "ui/common/dialogs.h"

#define STATUS "demo"

static gboolean demo_work(OqcDb *db, gpointer context, GCancellable *cancellable, GError **error)
{
    return oqc_demo_history(db, OQC_DEMO_DAYS, NULL, NULL, cancellable, error) > 0;
}

static void demo_done(gpointer widget, gpointer context, const GError *error)
{
    oqc_context_set_status(context, STATUS, NULL, FALSE);
    if (error != NULL)
        oqc_show_error(widget, _("History Not Made"), error);
    else
        oqc_show_toast(widget, _("The demonstration history is complete"));
}

void oqc_demo_history_start(OqcContext *context, gpointer widget)
{
    static const OqcJob job = {demo_work, demo_done};
    const char *text = _("Lots are being inspected on the virtual bench");

    oqc_show_toast(widget, "%s", text);
    if (oqc_context_get_status(context, STATUS) != NULL)
        return;
    oqc_context_set_status(context, STATUS, text, FALSE);
    oqc_context_run(context, &job, widget, context);
}
