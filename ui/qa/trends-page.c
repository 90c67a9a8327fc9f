/* One product over a period: its rates, its defects and the capability of each measurement. */
#include "app/lot/judgement/sample.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "reports/trends.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/empty-view.h"
#include "ui/qa/common/filter-bar.h"
#include "ui/qa/common/pages.h"
#include "ui/widgets/chart-view.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>
#include <math.h>

#define HISTOGRAMS_IN_A_ROW 3

#define OQC_TYPE_TRENDS_PAGE (oqc_trends_page_get_type())
G_DECLARE_FINAL_TYPE(OqcTrendsPage, oqc_trends_page, OQC, TRENDS_PAGE, GtkBox)

struct _OqcTrendsPage {
    GtkBox parent;
    OqcContext *context;
    OqcLotFilter filter;

    OqcFilterBar *bar;
    GtkSpinner *spinner;
    GtkStack *stack;
    OqcEmptyView *empty;
    GtkLabel *acceptance, *acceptance_note, *yield, *yield_note, *lots, *lots_note;
    OqcChartView *p_chart, *pareto, *map;
    GtkGrid *histograms;
};

G_DEFINE_FINAL_TYPE(OqcTrendsPage, oqc_trends_page, GTK_TYPE_BOX)

typedef struct {
    char *title, *capability, *figures;
    OqcChart *chart;
} Histogram;

/* All is worked out on the worker, since a year may hold millions of readings. */
typedef struct {
    OqcLotFilter filter;
    OqcTrendsTotals totals;
    OqcChart *p_chart, *pareto, *map;
    GArray *histograms;
} Query;

static void histogram_clear(gpointer data)
{
    Histogram *histogram = data;

    g_free(histogram->title);
    g_free(histogram->capability);
    g_free(histogram->figures);
    oqc_chart_free(histogram->chart);
}

static void query_free(gpointer data)
{
    g_autofree Query *query = data;

    oqc_chart_free(query->p_chart);
    oqc_chart_free(query->pareto);
    oqc_chart_free(query->map);
    g_array_unref(query->histograms);
}

static char *describe_capability(const OqcSeries *series, const OqcStatistics *all)
{
    g_autofree char *cpk = oqc_wording_index(all->cpk);
    g_autofree char *ppk = oqc_wording_index(all->ppk);

    if (isnan(series->min) && isnan(series->max))
        return g_strdup(_("No limits"));
    if (isnan(series->min) || isnan(series->max))
        return g_strdup_printf(_("Cpk %s · Ppk %s (one-sided)"), cpk, ppk);
    return g_strdup_printf(_("Cpk %s · Ppk %s"), cpk, ppk);
}

static Histogram make_histogram(const OqcSeries *series)
{
    const OqcStatistics all = oqc_trends_get_statistics(series);
    g_autofree char *mean = oqc_label_quantity(all.mean, series->unit);

    return (Histogram){
        .title = g_strdup(oqc_label(OQC_LABEL_MEASUREMENT, series->name)),
        .capability = describe_capability(series, &all),
        .figures = g_strdup_printf(_("Mean %s · %u of %u outside"), mean, all.outside, all.count),
        .chart = oqc_chart_new_histogram((const double *)series->values->data, series->values->len,
                                         series->unit, series->min, series->max),
    };
}

static gboolean query_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Query *query = data;
    g_autoptr(OqcTrends) trends = oqc_db_get_trends(db, &query->filter, error);

    if (trends == NULL || trends->lots->len == 0)
        return trends != NULL;
    const OqcLotSummary *newest = trends->lots->pdata[trends->lots->len - 1];
    g_autoptr(OqcSample) sample = oqc_sample_load(db, newest->lot->record.id, error);

    if (sample == NULL)
        return FALSE;
    const OqcProduct *product = oqc_sample_get_product(sample);

    query->totals = oqc_trends_get_totals(trends);
    query->p_chart = oqc_trends_new_p_chart(trends);
    query->pareto = oqc_trends_new_pareto(trends);
    query->map = oqc_trends_new_map(trends, product->width, product->height);
    for (guint i = 0; i < trends->series->len; i++) {
        const Histogram histogram = make_histogram(trends->series->pdata[i]);

        g_array_append_val(query->histograms, histogram);
    }
    return TRUE;
}

static void show_totals(const OqcTrendsPage *self, const OqcTrendsTotals *totals)
{
    g_autofree char *acceptance = oqc_label_percent(totals->acceptance);
    g_autofree char *yield = oqc_label_percent(totals->yield);

    gtk_label_set_text(self->acceptance, acceptance);
    oqc_label_printf(self->acceptance_note, _("Accepted: %u. Rejected: %u."), totals->accepted,
                     totals->rejected);
    gtk_label_set_text(self->yield, yield);
    oqc_label_printf(self->yield_note, _("Units: %u. Failed: %u."), totals->units, totals->failed);
    oqc_label_printf(self->lots, "%u", totals->lots);
    oqc_label_printf(self->lots_note, _("Resubmitted, and in neither rate: %u."),
                     totals->resubmitted);
}

static GtkWidget *new_histogram_card(Histogram *histogram)
{
    GtkBox *card = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 3));
    OqcChartView *view = g_object_new(OQC_TYPE_CHART_VIEW, "vexpand", TRUE, NULL);

    gtk_widget_set_css_classes(GTK_WIDGET(card), (const char *[]){"card", "padded", NULL});
    oqc_chart_view_set_chart(view, g_steal_pointer(&histogram->chart));
    gtk_box_append(card, oqc_text_label_new(histogram->title, "heading"));
    gtk_box_append(card, oqc_text_label_new(histogram->capability, NULL));
    gtk_box_append(card, oqc_text_label_new(histogram->figures, "dim-label"));
    gtk_box_append(card, GTK_WIDGET(view));
    return GTK_WIDGET(card);
}

static void show_nothing(OqcTrendsPage *self, const GError *error)
{
    gtk_spinner_stop(self->spinner);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "trends.export", FALSE);
    oqc_empty_view_explain(self->empty, self->context, error);
    gtk_stack_set_visible_child_name(self->stack, "empty");
}

static void query_done(gpointer owner, gpointer data, const GError *error)
{
    OqcTrendsPage *self = owner;
    Query *query = data;

    if (error != NULL || query->totals.lots == 0) {
        show_nothing(self, error);
        return;
    }
    show_totals(self, &query->totals);
    oqc_chart_view_set_chart(self->p_chart, g_steal_pointer(&query->p_chart));
    oqc_chart_view_set_chart(self->pareto, g_steal_pointer(&query->pareto));
    oqc_chart_view_set_chart(self->map, g_steal_pointer(&query->map));
    oqc_widget_clear(self->histograms);
    for (int i = 0; i < (int)query->histograms->len; i++)
        gtk_grid_attach(self->histograms,
                        new_histogram_card(&g_array_index(query->histograms, Histogram, i)),
                        i % HISTOGRAMS_IN_A_ROW, i / HISTOGRAMS_IN_A_ROW, 1, 1);
    gtk_spinner_stop(self->spinner);
    gtk_widget_action_set_enabled(owner, "trends.export", TRUE);
    gtk_stack_set_visible_child_name(self->stack, "charts");
}

static void refresh(gpointer data)
{
    static const OqcJob job = {query_work, query_done, query_free, .supersedes = TRUE};
    OqcTrendsPage *self = data;
    g_autoptr(GError) error = NULL;

    self->filter = (OqcLotFilter){0};
    if (!oqc_filter_bar_read(self->bar, oqc_context_get_db(self->context), &self->filter, &error) ||
        self->filter.product == NULL) {
        oqc_context_cancel(self->context, &job, self);
        show_nothing(self, error);
        return;
    }
    Query *query = g_new0(Query, 1);

    query->filter = self->filter;
    query->histograms = g_array_new(FALSE, FALSE, sizeof(Histogram));
    g_array_set_clear_func(query->histograms, histogram_clear);
    gtk_spinner_start(self->spinner);
    oqc_context_run(self->context, &job, self, query);
}

static void export_to(gpointer data, const char *path)
{
    OqcTrendsPage *self = data;

    oqc_filter_export(self->context, self, &self->filter, path);
}

static void export_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Lots"), "lots.csv", export_to);
}

GtkWidget *oqc_trends_page_new(OqcContext *context)
{
    OqcTrendsPage *self = g_object_new(OQC_TYPE_TRENDS_PAGE, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_trends_page_class_init(OqcTrendsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(OQC_TYPE_CHART_VIEW);
    g_type_ensure(OQC_TYPE_EMPTY_VIEW);
    g_type_ensure(OQC_TYPE_FILTER_BAR);
    gtk_widget_class_install_action(widget_class, "trends.export", NULL, export_action);
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/trends-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, bar);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, spinner);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, empty);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, acceptance);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, acceptance_note);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, yield);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, yield_note);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, lots);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, lots_note);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, p_chart);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, pareto);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, map);
    gtk_widget_class_bind_template_child(widget_class, OqcTrendsPage, histograms);
    gtk_widget_class_bind_template_callback(widget_class, refresh);
}

static void oqc_trends_page_init(OqcTrendsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_filter_bar_require_product(self->bar);
}
