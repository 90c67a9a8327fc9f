#include "ui/qa/products/profile-history.h"

#include <glib/gi18n.h>

#include "app/product/catalogue.h"
#include "app/product/compare.h"
#include "db/records/revision.h"
#include "reports/common/labels.h"
#include "ui/common/context.h"
#include "ui/widgets/helpers.h"

struct _OqcProfileHistory {
    GtkBox parent;
    GtkListBox *list, *changes;
    GtkDropDown *base;
    GPtrArray *texts; /* one for each row */
};

G_DEFINE_FINAL_TYPE(OqcProfileHistory, oqc_profile_history, GTK_TYPE_BOX)

static const char *selected_text(OqcProfileHistory *self)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);

    return row != NULL ? self->texts->pdata[gtk_list_box_row_get_index(row)] : NULL;
}

static void show_changes(OqcProfileHistory *self)
{
    const guint base = gtk_drop_down_get_selected(self->base);

    oqc_widget_clear(self->changes);
    if (selected_text(self) == NULL || base >= self->texts->len)
        return;

    g_autoptr(GPtrArray) changes =
        oqc_profile_compare(self->texts->pdata[base], selected_text(self));
    for (guint i = 0; i < changes->len; i++) {
        const OqcChange *change = changes->pdata[i];
        g_autofree char *values = oqc_change_describe(change);

        gtk_list_box_append(self->changes, GTK_WIDGET(oqc_text_row_new(values, change->key)));
    }
}

static void row_selected_cb(OqcProfileHistory *self, GtkListBoxRow *row)
{
    if (row == NULL)
        return;
    gtk_drop_down_set_selected(
        self->base, MIN((guint)gtk_list_box_row_get_index(row) + 1, self->texts->len - 1));
    show_changes(self);
}

static void add_row(OqcProfileHistory *self, GtkStringList *titles, const char *title,
                    const char *subtitle, const char *text)
{
    if (text == NULL)
        return;
    g_ptr_array_add(self->texts, g_strdup(text));
    gtk_string_list_append(titles, title);
    gtk_list_box_append(self->list, GTK_WIDGET(oqc_text_row_new(title, subtitle)));
}

void oqc_profile_history_show(OqcProfileHistory *self, OqcDb *db, const char *product,
                              const char *draft)
{
    g_autoptr(GPtrArray) revisions =
        oqc_db_list_revisions(db, OQC_REVISION_PRODUCT, product, NULL, NULL);
    g_autofree char *shipped = oqc_catalogue_shipped_text(product);
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    gtk_list_box_select_row(self->list, NULL);
    oqc_widget_clear(self->list);
    g_ptr_array_set_size(self->texts, 0);
    add_row(self, titles, _("Unsaved changes"), NULL, draft);
    for (guint i = 0; revisions != NULL && i < revisions->len; i++) {
        const OqcRevision *revision = revisions->pdata[i];
        const OqcRecord *record = &revision->record;
        g_autofree char *time = oqc_label_time(record->time);
        g_autofree char *title = g_strdup_printf(_("Revision %d"), revision->number);
        g_autofree char *subtitle = g_strdup_printf("%s · %s · %s\n%s", time, record->actor,
                                                    record->station_name, revision->reason);

        add_row(self, titles, title, subtitle, revision->text);
    }
    add_row(self, titles, _("As shipped"), NULL, shipped);
    gtk_drop_down_set_model(self->base, G_LIST_MODEL(titles));
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
}

static void open_revision(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *text = g_strdup(selected_text(OQC_PROFILE_HISTORY(widget)));

    if (text != NULL)
        g_signal_emit_by_name(widget, "chosen", text);
}

static void oqc_profile_history_finalize(GObject *object)
{
    g_ptr_array_unref(OQC_PROFILE_HISTORY(object)->texts);
    G_OBJECT_CLASS(oqc_profile_history_parent_class)->finalize(object);
}

static void oqc_profile_history_class_init(OqcProfileHistoryClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_profile_history_finalize;
    g_signal_new("chosen", OQC_TYPE_PROFILE_HISTORY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/products/profile-history.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcProfileHistory, list);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileHistory, changes);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileHistory, base);
    gtk_widget_class_bind_template_callback(widget_class, row_selected_cb);
    gtk_widget_class_bind_template_callback(widget_class, show_changes);
    gtk_widget_class_install_action(widget_class, "history.open", NULL, open_revision);
}

static void oqc_profile_history_init(OqcProfileHistory *self)
{
    self->texts = g_ptr_array_new_with_free_func(g_free);
    gtk_widget_init_template(GTK_WIDGET(self));
}
