#include "ui/qa/common/empty-view.h"

#include "db/queries/lot-list.h"

#include <glib/gi18n.h>

struct _OqcEmptyView {
    AdwBin parent;
    AdwStatusPage *status;
    GtkWidget *demo;
};

G_DEFINE_FINAL_TYPE(OqcEmptyView, oqc_empty_view, ADW_TYPE_BIN)

static void show(const OqcEmptyView *self, const char *icon, const char *title, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);

    g_object_set(self->status, "icon-name", icon, "title", title, "description", markup, NULL);
}

void oqc_empty_view_explain(OqcEmptyView *self, OqcContext *context, const GError *error)
{
    g_autoptr(GPtrArray) any =
        oqc_db_list_lots(oqc_context_get_db(context), &(OqcLotFilter){.limit = 1}, NULL);
    const gboolean none = error == NULL && any != NULL && any->len == 0;

    gtk_widget_set_visible(self->demo, none && oqc_context_is_simulated(context));
    if (error != NULL)
        show(self, "dialog-warning-symbolic", _("Nothing Can Be Shown"), error->message);
    else if (none)
        show(self, "view-list-symbolic", _("No Lots Yet"),
             _("Lots appear here as soon as they are opened."));
    else
        show(self, "edit-find-symbolic", _("No Lots Found"),
             _("Try a longer period, or change the other filters."));
}

static void oqc_empty_view_class_init(OqcEmptyViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/common/empty-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcEmptyView, status);
    gtk_widget_class_bind_template_child(widget_class, OqcEmptyView, demo);
}

static void oqc_empty_view_init(OqcEmptyView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
