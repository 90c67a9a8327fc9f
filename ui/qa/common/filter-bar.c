#include "ui/qa/common/filter-bar.h"

#include "app/lot/export.h"
#include "app/text/quantity.h"
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

/* In the order of the template's list. */
typedef enum {
    PERIOD_ALL,
    PERIOD_TODAY,
    PERIOD_WEEK,
    PERIOD_MONTH,
    PERIOD_QUARTER,
    PERIOD_YEAR,
    PERIOD_DATES,
} Period;

static const int period_days[] = {
    [PERIOD_TODAY] = 1,    [PERIOD_WEEK] = 7,   [PERIOD_MONTH] = 30,
    [PERIOD_QUARTER] = 90, [PERIOD_YEAR] = 365,
};

struct _OqcFilterBar {
    GtkBox parent;
    GStrv products;
    gboolean needs_product;
    gboolean filling; /* so the change is not the person's */

    GtkDropDown *product, *period;
    GtkWidget *dates;
    GtkEditable *from, *to;
};

G_DEFINE_FINAL_TYPE(OqcFilterBar, oqc_filter_bar, GTK_TYPE_BOX)

static void changed_cb(OqcFilterBar *self)
{
    if (self->filling)
        return;
    gtk_widget_set_visible(self->dates, gtk_drop_down_get_selected(self->period) == PERIOD_DATES);
    g_signal_emit_by_name(self, "changed");
}

/* The local midnight that starts the last `days` days, today among them. */
static gint64 start_of_last(int days)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) eve = g_date_time_add_days(now, -days);

    return oqc_date_end(g_date_time_to_unix(eve) * G_USEC_PER_SEC);
}

static const char *chosen_product(const OqcFilterBar *self)
{
    GtkStringObject *item = gtk_drop_down_get_selected_item(self->product);

    if (item == NULL || (!self->needs_product && gtk_drop_down_get_selected(self->product) == 0))
        return NULL;
    return g_intern_string(gtk_string_object_get_string(item));
}

static const char *newest_product(OqcDb *db)
{
    g_autoptr(GPtrArray) lots = oqc_db_list_lots(db, &(OqcLotFilter){.limit = 1}, NULL);

    if (lots == NULL || lots->len == 0)
        return NULL;
    return g_intern_string(((const OqcLotSummary *)lots->pdata[0])->lot->product);
}

static gboolean update_products(OqcFilterBar *self, OqcDb *db, GError **error)
{
    g_auto(GStrv) products = oqc_db_list_lot_products(db, error);
    const char *chosen = chosen_product(self);
    guint selected = 0;

    if (products == NULL)
        return FALSE;
    if (self->products != NULL &&
        g_strv_equal((const char *const *)products, (const char *const *)self->products))
        return TRUE;
    g_autoptr(GtkStringList) list = gtk_string_list_new(NULL);

    if (!self->needs_product)
        gtk_string_list_append(list, _("All Products"));
    else if (chosen == NULL)
        chosen = newest_product(db);
    for (GStrv product = products; *product != NULL; product++) {
        if (g_strcmp0(*product, chosen) == 0)
            selected = g_list_model_get_n_items(G_LIST_MODEL(list));
        gtk_string_list_append(list, *product);
    }
    g_strfreev(self->products);
    self->products = g_steal_pointer(&products);
    self->filling = TRUE;
    gtk_drop_down_set_model(self->product, G_LIST_MODEL(list));
    gtk_drop_down_set_selected(self->product, selected);
    self->filling = FALSE;
    return TRUE;
}

/* An empty field leaves that end of the period open. */
static gboolean read_date(GtkEditable *field, gint64 *time, GError **error)
{
    g_autofree char *text = oqc_editable_dup_text(field);
    const gboolean good = text == NULL || oqc_date_parse(text, time, error);

    oqc_widget_set_class(field, "error", !good);
    return good;
}

static gboolean read_dates(const OqcFilterBar *self, OqcLotFilter *filter, GError **error)
{
    gint64 last_day = 0;

    return read_date(self->from, &filter->from, error) && read_date(self->to, &last_day, error) &&
           oqc_period_end(filter->from, last_day, &filter->to, error);
}

gboolean oqc_filter_bar_read(OqcFilterBar *self, OqcDb *db, OqcLotFilter *filter, GError **error)
{
    const guint period = gtk_drop_down_get_selected(self->period);

    if (!update_products(self, db, error))
        return FALSE;
    filter->product = chosen_product(self);
    if (period >= PERIOD_DATES)
        return read_dates(self, filter, error);
    if (period != PERIOD_ALL)
        filter->from = start_of_last(period_days[period]);
    return TRUE;
}

void oqc_filter_bar_omit_product(OqcFilterBar *self)
{
    gtk_widget_hide(GTK_WIDGET(self->product));
}

void oqc_filter_bar_require_product(OqcFilterBar *self)
{
    self->needs_product = TRUE;
    self->filling = TRUE;
    gtk_drop_down_set_selected(self->period, PERIOD_YEAR);
    self->filling = FALSE;
}

typedef struct {
    OqcLotFilter filter;
    char *text, *path;
    guint count;
} Export;

static gboolean export_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Export *export = data;

    export->filter.text = export->text;
    return oqc_export_lots(db, &export->filter, export->path, &export->count, error);
}

static void export_done(gpointer widget, gpointer data, const GError *error)
{
    oqc_show_toast(widget, _("Lots exported: %u"), ((const Export *)data)->count);
}

static void export_free(gpointer data)
{
    g_autofree Export *export = data;

    g_free(export->text);
    g_free(export->path);
}

void oqc_filter_export(OqcContext *context, gpointer widget, const OqcLotFilter *filter,
                       const char *path)
{
    static const OqcJob job = {export_work, export_done, export_free, N_("Lots Not Exported")};
    Export *export = g_new(Export, 1);

    *export = (Export){*filter, g_strdup(filter->text), g_strdup(path)};
    oqc_context_run(context, &job, widget, export);
}

static void oqc_filter_bar_finalize(GObject *object)
{
    g_strfreev(OQC_FILTER_BAR(object)->products);
    G_OBJECT_CLASS(oqc_filter_bar_parent_class)->finalize(object);
}

static void oqc_filter_bar_class_init(OqcFilterBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_filter_bar_finalize;
    g_signal_new("changed", OQC_TYPE_FILTER_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/common/filter-bar.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcFilterBar, product);
    gtk_widget_class_bind_template_child(widget_class, OqcFilterBar, period);
    gtk_widget_class_bind_template_child(widget_class, OqcFilterBar, dates);
    gtk_widget_class_bind_template_child(widget_class, OqcFilterBar, from);
    gtk_widget_class_bind_template_child(widget_class, OqcFilterBar, to);
    gtk_widget_class_bind_template_callback(widget_class, changed_cb);
}

static void oqc_filter_bar_init(OqcFilterBar *self)
{
    g_autofree char *month_ago = oqc_label_date(start_of_last(period_days[PERIOD_MONTH]));
    g_autofree char *today = oqc_label_date(g_get_real_time());

    self->filling = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_editable_set_text(self->from, month_ago);
    gtk_editable_set_text(self->to, today);
    self->filling = FALSE;
}
