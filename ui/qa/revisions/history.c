#include "ui/qa/revisions/history.h"

#include <glib/gi18n.h>

#include "app/product/compare.h"
#include "db/records/revision.h"
#include "reports/common/labels.h"
#include "ui/common/context.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

struct _OqcRevisionHistory {
    GtkBox parent;
    GtkListBox *list, *changes;
    GtkDropDown *base;
    GtkLabel *whole;

    GPtrArray *texts;   /* one for each item of `base` */
    char *shown;        /* what tells these rows from any others */
    gboolean has_draft; /* which is then the first row */
};

G_DEFINE_FINAL_TYPE(OqcRevisionHistory, oqc_revision_history, GTK_TYPE_BOX)

/* Of the selected row's text, from 1; 0 for none. */
static guint selected_number(OqcRevisionHistory *self)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);

    return row != NULL ? GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(row), "number")) : 0;
}

static const char *selected_text(OqcRevisionHistory *self)
{
    return selected_number(self) > 0 ? self->texts->pdata[selected_number(self) - 1] : NULL;
}

static void show_changes(OqcRevisionHistory *self)
{
    const guint base = gtk_drop_down_get_selected(self->base);

    oqc_widget_clear(self->changes);
    if (selected_text(self) == NULL || base >= self->texts->len)
        return;

    g_autoptr(GPtrArray) changes =
        oqc_revision_compare(self->texts->pdata[base], selected_text(self));
    for (guint i = 0; i < changes->len; i++) {
        const OqcChange *change = changes->pdata[i];
        g_autofree char *values = oqc_change_describe(change);

        gtk_list_box_append(self->changes, GTK_WIDGET(oqc_text_row_new(values, change->key)));
    }
}

static void row_selected_cb(OqcRevisionHistory *self, GtkListBoxRow *row)
{
    if (row == NULL)
        return;
    gtk_drop_down_set_selected(self->base, MIN(selected_number(self), self->texts->len - 1));
    oqc_label_show(self->whole, selected_text(self));
    show_changes(self);
}

/* A row without a text cannot be chosen. */
static void add_row(OqcRevisionHistory *self, GtkStringList *titles, const char *title,
                    const char *subtitle, const char *text)
{
    GtkListBoxRow *row = GTK_LIST_BOX_ROW(oqc_text_row_new(title, subtitle));

    gtk_list_box_row_set_selectable(row, text != NULL);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    if (text == NULL)
        return;
    g_ptr_array_add(self->texts, g_strdup(text));
    gtk_string_list_append(titles, title);
    g_object_set_data(G_OBJECT(row), "number", GUINT_TO_POINTER(self->texts->len));
}

static void add_revision(OqcRevisionHistory *self, GtkStringList *titles,
                         const OqcRevision *revision, gboolean newest)
{
    const OqcRecord *record = &revision->record;
    g_autofree char *time = oqc_label_time(record->time);
    g_autofree char *title =
        g_strdup_printf(revision->text == NULL ? _("Revision %d withdrew the plan")
                        : newest               ? _("Revision %d, in force")
                                               : _("Revision %d"),
                        revision->number);
    g_autofree char *made = g_strjoin(" · ", time, record->actor, record->station_name, NULL);
    g_autofree char *subtitle =
        g_strjoin("\n", made, revision->reason,
                  revision->rival ? _("Made at the same time as another") : NULL, NULL);

    add_row(self, titles, title, subtitle, revision->text);
}

void oqc_revision_history_show(OqcRevisionHistory *self, const char *draft,
                               const GPtrArray *revisions, const char *origin_title,
                               const char *origin)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    g_autoptr(GString) state = g_string_new(draft);
    const guint count = revisions != NULL ? revisions->len : 0;

    for (guint i = 0; i < count; i++)
        g_string_append(state, ((const OqcRecord *)revisions->pdata[i])->id);
    g_string_append(state, origin != NULL ? origin : "");
    /* Records of other things must not disturb whoever is comparing. */
    if (g_strcmp0(state->str, self->shown) == 0)
        return;
    g_free(self->shown);
    self->shown = g_strdup(state->str);

    gtk_list_box_select_row(self->list, NULL);
    oqc_widget_clear(self->list);
    g_ptr_array_set_size(self->texts, 0);
    self->has_draft = draft != NULL;
    if (draft != NULL)
        add_row(self, titles, _("Unsaved changes"), NULL, draft);
    for (guint i = 0; i < count; i++)
        add_revision(self, titles, revisions->pdata[i], i == 0);
    if (origin != NULL)
        add_row(self, titles, origin_title, NULL, origin);
    gtk_drop_down_set_model(self->base, G_LIST_MODEL(titles));

    GtkListBoxRow *first = gtk_list_box_get_row_at_index(self->list, 0);

    while (first != NULL && !gtk_list_box_row_get_selectable(first))
        first = GTK_LIST_BOX_ROW(gtk_widget_get_next_sibling(GTK_WIDGET(first)));
    gtk_list_box_select_row(self->list, first);
}

static void choose_cb(gpointer widget, const char *reason, gpointer data)
{
    g_autofree char *text = g_strdup(selected_text(widget));

    if (text != NULL)
        g_signal_emit_by_name(widget, "chosen", text);
}

static void open_revision(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcRevisionHistory *self = OQC_REVISION_HISTORY(widget);

    if (self->has_draft && selected_number(self) > 1)
        oqc_ask_to_discard(self, _("This revision takes the place of your unsaved changes."),
                           choose_cb, NULL);
    else
        choose_cb(self, NULL, NULL);
}

static void oqc_revision_history_finalize(GObject *object)
{
    g_ptr_array_unref(OQC_REVISION_HISTORY(object)->texts);
    g_free(OQC_REVISION_HISTORY(object)->shown);
    G_OBJECT_CLASS(oqc_revision_history_parent_class)->finalize(object);
}

static void oqc_revision_history_class_init(OqcRevisionHistoryClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_revision_history_finalize;
    g_signal_new("chosen", OQC_TYPE_REVISION_HISTORY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/revisions/history.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcRevisionHistory, list);
    gtk_widget_class_bind_template_child(widget_class, OqcRevisionHistory, changes);
    gtk_widget_class_bind_template_child(widget_class, OqcRevisionHistory, base);
    gtk_widget_class_bind_template_child(widget_class, OqcRevisionHistory, whole);
    gtk_widget_class_bind_template_callback(widget_class, row_selected_cb);
    gtk_widget_class_bind_template_callback(widget_class, show_changes);
    gtk_widget_class_install_action(widget_class, "history.open", NULL, open_revision);
}

static void oqc_revision_history_init(OqcRevisionHistory *self)
{
    self->texts = g_ptr_array_new_with_free_func(g_free);
    gtk_widget_init_template(GTK_WIDGET(self));
}
