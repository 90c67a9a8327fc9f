/* Finds lots and serials. The chosen lot is shown beside the list. */
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/empty-view.h"
#include "ui/qa/common/filter-bar.h"
#include "ui/qa/common/pages.h"
#include "ui/qa/common/results.h"
#include "ui/qa/lots/lot-view.h"
#include "ui/qa/lots/pending-dialog.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

#define PAGE_OF_LOTS 50
#define MAX_SERIAL_ROWS 50

#define OQC_TYPE_LOTS_PAGE (oqc_lots_page_get_type())
G_DECLARE_FINAL_TYPE(OqcLotsPage, oqc_lots_page, OQC, LOTS_PAGE, GtkBox)

/* In the order of the template's list. */
static const guint state_choices[] = {
    0,
    OQC_LOT_STATE_BIT(OQC_LOT_OPEN) | OQC_LOT_STATE_BIT(OQC_LOT_SUSPENDED),
    OQC_LOT_STATE_BIT(OQC_LOT_ACCEPTED),
    OQC_LOT_STATE_BIT(OQC_LOT_REJECTED),
    OQC_LOT_STATE_BIT(OQC_LOT_CANCELLED),
    OQC_LOT_STATE_BIT(OQC_LOT_HELD),
};

/* A line of the list: a lot, or an attempt on the serial that was searched for. */
typedef struct {
    char lot[OQC_ID_SIZE], attempt[OQC_ID_SIZE];
} Target;

struct _OqcLotsPage {
    GtkBox parent;
    OqcContext *context;
    OqcLotFilter filter; /* without its text */
    guint limit;
    GArray *targets; /* for each row */
    Target chosen;

    GtkEditable *search;
    GtkDropDown *state;
    OqcFilterBar *bar;
    GtkStack *stack;
    OqcEmptyView *empty;
    GtkListBox *list;
    GtkWidget *more;
    OqcLotView *lot;
};

G_DEFINE_FINAL_TYPE(OqcLotsPage, oqc_lots_page, GTK_TYPE_BOX)

typedef struct {
    OqcLotFilter filter;
    char *text;
    GPtrArray *lots;         /* OqcLotSummary */
    GPtrArray *attempts;     /* on the serial, newest first */
    GPtrArray *attempt_lots; /* the OqcLotSummary of each */
} Query;

static void query_free(gpointer data)
{
    g_autofree Query *query = data;

    g_free(query->text);
    g_clear_pointer(&query->lots, g_ptr_array_unref);
    g_ptr_array_unref(query->attempts);
    g_ptr_array_unref(query->attempt_lots);
}

/* Whatever the other filters say: whoever holds a unit knows neither its lot nor its date. */
static gboolean find_serial(OqcDb *db, Query *query, GError **error)
{
    g_autoptr(GPtrArray) found = oqc_db_find_serial(db, query->text, NULL, error);

    while (found != NULL && found->len > 0 && query->attempts->len < MAX_SERIAL_ROWS) {
        g_autoptr(OqcAttempt) attempt = g_ptr_array_steal_index(found, found->len - 1);

        if (attempt->lot == NULL)
            continue;
        OqcLotSummary *summary = oqc_db_get_lot_summary(db, attempt->lot, error);

        if (summary == NULL)
            return FALSE;
        g_ptr_array_add(query->attempt_lots, summary);
        g_ptr_array_add(query->attempts, g_steal_pointer(&attempt));
    }
    return found != NULL;
}

static gboolean query_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Query *query = data;

    query->filter.text = query->text;
    query->lots = oqc_db_list_lots(db, &query->filter, error);
    return query->lots != NULL && (query->text == NULL || find_serial(db, query, error));
}

static GtkWidget *new_line(const char *text, const char *css_class)
{
    GtkWidget *label = oqc_text_label_new(text, css_class);

    g_object_set(label, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand", TRUE,
                 "max-width-chars", 10, NULL);
    return label;
}

/* Adds the station where the name alone would mislead. */
static void add_row(OqcLotsPage *self, const OqcLotSummary *summary, const char *title,
                    const char *subtitle, GtkWidget *result)
{
    const OqcRecord *record = &summary->lot->record;
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 6, "margin-top", 6, "margin-bottom", 6, NULL);
    Target target = {0};

    gtk_grid_attach(grid, new_line(title, "heading"), 0, 0, 1, 1);
    gtk_grid_attach(grid, result, 1, 0, 1, 1);
    gtk_grid_attach(grid, new_line(subtitle, "caption"), 0, 1, 2, 1);
    if (record->imported || summary->name_shared) {
        g_autofree char *text = g_strdup_printf(
            summary->name_shared ? _("Station %s · name used twice") : _("Station %s"),
            record->station_name);
        GtkWidget *line = new_line(text, "caption");

        oqc_widget_set_class(line, "warning", summary->name_shared);
        gtk_grid_attach(grid, line, 0, 2, 2, 1);
    }
    gtk_list_box_append(self->list, GTK_WIDGET(grid));
    oqc_widget_set_name(gtk_widget_get_parent(GTK_WIDGET(grid)), title);
    g_strlcpy(target.lot, record->id, OQC_ID_SIZE);
    g_array_append_val(self->targets, target);
}

static void add_lot_row(OqcLotsPage *self, const OqcLotSummary *summary)
{
    const OqcLot *lot = summary->lot;
    g_autofree char *date = oqc_label_date(lot->record.time);
    g_autofree char *subtitle = g_strjoin(" · ", date, lot->product, lot->customer, NULL);
    GtkWidget *state = gtk_label_new(NULL);

    oqc_lot_label_show_state(GTK_LABEL(state), summary->state);
    add_row(self, summary, lot->name, subtitle, state);
}

static void add_attempt_row(OqcLotsPage *self, const OqcAttempt *attempt,
                            const OqcLotSummary *summary)
{
    g_autofree char *time = oqc_label_time(attempt->record.time);
    g_autofree char *title = g_strdup_printf(_("Serial %s"), attempt->serial);
    g_autofree char *subtitle = g_strdup_printf(_("%s · Lot %s"), time, summary->lot->name);
    GtkWidget *outcome = gtk_label_new(NULL);

    oqc_attempt_label_show_outcome(GTK_LABEL(outcome), attempt);
    add_row(self, summary, title, subtitle, outcome);
    g_strlcpy(g_array_index(self->targets, Target, self->targets->len - 1).attempt,
              attempt->record.id, OQC_ID_SIZE);
}

static void row_selected_cb(OqcLotsPage *self, GtkListBoxRow *row)
{
    const int index = row != NULL ? gtk_list_box_row_get_index(row) : -1;

    if (index < 0 || index >= (int)self->targets->len)
        return;
    const Target *target = &g_array_index(self->targets, Target, index);

    if (memcmp(target, &self->chosen, sizeof *target) == 0)
        return;
    self->chosen = *target;
    oqc_lot_view_show(self->lot, self->context, target->lot,
                      *target->attempt != '\0' ? target->attempt : NULL);
}

/* The one that was chosen, if it is still listed, and otherwise the first. */
static void select_row(OqcLotsPage *self, gboolean focus)
{
    int index = (int)self->targets->len - 1;

    while (index > 0 &&
           memcmp(&g_array_index(self->targets, Target, index), &self->chosen, sizeof(Target)) != 0)
        index--;
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, index);

    gtk_list_box_select_row(self->list, row);
    if (focus)
        gtk_widget_grab_focus(GTK_WIDGET(row));
}

static void show_nothing(OqcLotsPage *self, const GError *error)
{
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "lots.export", FALSE);
    oqc_empty_view_explain(self->empty, self->context, error);
    gtk_stack_set_visible_child_name(self->stack, "empty");
}

static void query_done(gpointer owner, gpointer data, const GError *error)
{
    OqcLotsPage *self = owner;
    const Query *query = data;
    const gboolean focused = gtk_widget_get_focus_child(GTK_WIDGET(self->list)) != NULL;

    if (error != NULL || query->lots->len + query->attempts->len == 0) {
        show_nothing(self, error);
        return;
    }
    g_array_set_size(self->targets, 0);
    oqc_widget_clear(self->list);
    for (guint i = 0; i < query->attempts->len; i++)
        add_attempt_row(self, query->attempts->pdata[i], query->attempt_lots->pdata[i]);
    for (guint i = 0; i < MIN(query->lots->len, self->limit); i++)
        add_lot_row(self, query->lots->pdata[i]);
    gtk_widget_set_visible(self->more, query->lots->len > self->limit);
    gtk_widget_action_set_enabled(owner, "lots.export", query->lots->len > 0);
    gtk_stack_set_visible_child_name(self->stack, "lots");
    select_row(self, focused);
}

static void refresh(gpointer data)
{
    static const OqcJob job = {query_work, query_done, query_free, .supersedes = TRUE};
    OqcLotsPage *self = data;
    g_autoptr(GError) error = NULL;

    self->filter = (OqcLotFilter){.states = state_choices[gtk_drop_down_get_selected(self->state)]};
    if (!oqc_filter_bar_read(self->bar, oqc_context_get_db(self->context), &self->filter, &error)) {
        oqc_context_cancel(self->context, &job, self);
        show_nothing(self, error);
        return;
    }
    Query *query = g_new(Query, 1);

    *query = (Query){
        .filter = self->filter,
        .text = oqc_editable_dup_text(self->search),
        .attempts = g_ptr_array_new_with_free_func(oqc_record_free),
        .attempt_lots = g_ptr_array_new_with_free_func((GDestroyNotify)oqc_lot_summary_free),
    };
    /* One more than is shown tells whether there are more. */
    query->filter.limit = self->limit + 1;
    oqc_context_run(self->context, &job, self, query);
}

static void filter_changed_cb(OqcLotsPage *self)
{
    self->limit = PAGE_OF_LOTS;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        refresh(self);
}

/* After a scanner's Enter, the next scan takes the place of this one. */
static void search_activated_cb(GtkEditable *search)
{
    gtk_editable_select_region(search, 0, -1);
}

static void more_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OQC_LOTS_PAGE(widget)->limit += PAGE_OF_LOTS;
    refresh(widget);
}

static void export_to(gpointer data, const char *path)
{
    OqcLotsPage *self = data;
    g_autofree char *text = oqc_editable_dup_text(self->search);
    OqcLotFilter filter = self->filter;

    filter.text = text;
    oqc_filter_export(self->context, self, &filter, path);
}

static void export_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Lots"), "lots.csv", export_to);
}

static void pending_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_pending_dialog_present(OQC_LOTS_PAGE(widget)->context, widget);
}

GtkWidget *oqc_lots_page_new(OqcContext *context)
{
    OqcLotsPage *self = g_object_new(OQC_TYPE_LOTS_PAGE, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

/* Emptied first, since the list may select another row while it is taken apart. */
static void oqc_lots_page_dispose(GObject *object)
{
    g_array_set_size(OQC_LOTS_PAGE(object)->targets, 0);
    G_OBJECT_CLASS(oqc_lots_page_parent_class)->dispose(object);
}

static void oqc_lots_page_finalize(GObject *object)
{
    g_array_unref(OQC_LOTS_PAGE(object)->targets);
    G_OBJECT_CLASS(oqc_lots_page_parent_class)->finalize(object);
}

static void oqc_lots_page_class_init(OqcLotsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_lots_page_dispose;
    G_OBJECT_CLASS(klass)->finalize = oqc_lots_page_finalize;
    g_type_ensure(OQC_TYPE_EMPTY_VIEW);
    g_type_ensure(OQC_TYPE_FILTER_BAR);
    g_type_ensure(OQC_TYPE_LOT_VIEW);
    gtk_widget_class_install_action(widget_class, "lots.more", NULL, more_action);
    gtk_widget_class_install_action(widget_class, "lots.export", NULL, export_action);
    gtk_widget_class_install_action(widget_class, "lots.pending", NULL, pending_action);
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/lots/lots-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, search);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, state);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, bar);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, empty);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, list);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, more);
    gtk_widget_class_bind_template_child(widget_class, OqcLotsPage, lot);
    gtk_widget_class_bind_template_callback(widget_class, filter_changed_cb);
    gtk_widget_class_bind_template_callback(widget_class, search_activated_cb);
    gtk_widget_class_bind_template_callback(widget_class, row_selected_cb);
}

static void oqc_lots_page_init(OqcLotsPage *self)
{
    self->targets = g_array_new(FALSE, FALSE, sizeof(Target));
    gtk_widget_init_template(GTK_WIDGET(self));
    self->limit = PAGE_OF_LOTS;
}
