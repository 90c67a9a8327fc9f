#include "ui/qa/lots/lot-view.h"

#include "app/lot/export.h"
#include "app/lot/judgement/sample.h"
#include "reports/common/labels.h"
#include "reports/lot/not-done.h"
#include "reports/lot/wording.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/empty-view.h"
#include "ui/qa/common/results.h"
#include "ui/qa/common/table.h"
#include "ui/qa/lots/box-labels.h"
#include "ui/qa/lots/lot-actions.h"
#include "ui/qa/lots/units-view.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

#define MAX_DOUBT_ROWS 50

struct _OqcLotView {
    AdwBin parent;
    OqcContext *context;
    char *lot_id;
    char *attempt_id;  /* to go to once the lot is loaded */
    char *exported_id; /* the lot that a folder is being chosen for */
    OqcReport *report; /* on screen; it may still be that of the lot before */
    OqcLotFacts rules; /* what they are asked with */

    GtkStack *stack, *tabs;
    OqcEmptyView *problem;
    GtkLabel *name, *state, *notice;
    GtkWidget *stop, *cancel, *disposition, *hold, *release, *reject;
    GtkWidget *labels;
    GtkGrid *classes, *measurements, *facts;
    OqcUnitsView *units;
    GtkListBox *doubts, *history;
};

G_DEFINE_FINAL_TYPE(OqcLotView, oqc_lot_view, ADW_TYPE_BIN)

typedef struct {
    char *lot_id;
    OqcReport *report;
    OqcProgress progress;
} Query;

static void query_free(gpointer data)
{
    g_autofree Query *query = data;

    g_free(query->lot_id);
    oqc_report_free(query->report);
}

static gboolean query_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Query *query = data;
    g_autoptr(OqcSample) sample = oqc_sample_load(db, query->lot_id, error);

    if (sample != NULL && oqc_sample_read_progress(sample, db, &query->progress, error))
        query->report = oqc_export_read_report(db, query->lot_id, error);
    return query->report != NULL;
}

static gboolean is_undecided(const OqcReport *report)
{
    return report->standing.state == OQC_LOT_OPEN || report->standing.state == OQC_LOT_SUSPENDED;
}

static void show_notice(const OqcLotView *self)
{
    const OqcLotSummary *summary = self->report->recorded->summary;
    const char *station = summary->lot->record.station_name;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *elsewhere =
        g_strdup_printf(_("This lot belongs to station %s. Only there can it be inspected, "
                          "stopped, cancelled or have a result voided."),
                        station);
    g_autofree char *shared = g_strdup_printf(
        _("Another lot has the same name. This is the one of station %s."), station);
    const OqcLotEvent *release = oqc_report_get_release(self->report);
    g_autofree char *released =
        release != NULL ? g_strjoin(" · ", _("Released by QA"), release->reason, NULL) : NULL;

    if (released != NULL)
        g_strv_builder_add(builder, released);
    if (summary->name_shared)
        g_strv_builder_add(builder, shared);
    if (!self->rules.own)
        g_strv_builder_add(builder, elsewhere);
    if (is_undecided(self->report) && self->report->rejection_certain)
        g_strv_builder_add(builder, _("Rejection is certain. QA may stop the inspection here."));
    if (summary->state == OQC_LOT_HELD)
        g_strv_builder_add(builder, _("Nothing ships until QA releases or rejects this lot."));
    if (summary->state == OQC_LOT_REJECTED && summary->disposition == NULL)
        g_strv_builder_add(builder, _("This lot awaits QA’s disposition."));

    g_auto(GStrv) lines = g_strv_builder_end(builder);
    g_autofree char *text = g_strjoinv("\n", lines);

    oqc_label_show(self->notice, text);
}

static void show_classes(const OqcLotView *self)
{
    const OqcLot *lot = self->report->lot;

    oqc_widget_clear(self->classes);
    gtk_widget_set_visible(GTK_WIDGET(self->classes), self->report->sort.ordered == 0);
    oqc_table_add_row(self->classes,
                      (const char *[]){_("Class"), _("Severity"), _("AQL"), _("Inspected"),
                                       _("Ac/Re"), _("Found"), _("Result"), NULL},
                      "dim-label");
    for (guint i = 0; i < lot->n_classes; i++) {
        const OqcClassStanding *class =
            oqc_report_find_class(&self->report->standing, lot->classes[i].name);

        if (class == NULL)
            continue;
        g_autofree char *aql = oqc_wording_aql(lot->classes[i].aql);
        g_autofree char *inspected = g_strdup_printf(_("%d of %d"), class->inspected, class->n);
        g_autofree char *ac = oqc_wording_ac(class->ac);
        g_autofree char *numbers = g_strdup_printf("%s/%d", ac, class->re);
        g_autofree char *found = g_strdup_printf("%d", class->count);

        oqc_table_add_row(
            self->classes,
            (const char *[]){oqc_label(OQC_LABEL_CLASS, class->name),
                             oqc_label(OQC_LABEL_SEVERITY, class->severity), aql, inspected,
                             numbers, found,
                             oqc_wording_class_result(class, self->report->standing.state), NULL},
            class->result == OQC_LOT_REJECTED ? "error" : NULL);
    }
}

static void show_doubts(const OqcLotView *self)
{
    const GArray *doubts = self->report->release.doubts;
    const guint shown = MIN(doubts->len, MAX_DOUBT_ROWS);

    oqc_widget_clear(self->doubts);
    gtk_widget_set_visible(GTK_WIDGET(self->doubts), shown > 0);
    for (guint i = 0; i < shown; i++) {
        const OqcDoubt *doubt = &g_array_index(doubts, OqcDoubt, i);
        g_autofree char *unit = oqc_doubt_describe_unit(doubt);
        g_autofree char *finding = oqc_doubt_describe_finding(doubt);
        g_autofree char *title = g_strjoin(" · ", unit, *finding != '\0' ? finding : NULL, NULL);
        g_autofree char *cause = oqc_doubt_describe_cause(doubt);
        AdwActionRow *row = oqc_text_row_new(title, cause);
        GtkWidget *tag = gtk_label_new(_("Doubt"));

        gtk_widget_add_css_class(tag, "warning");
        adw_action_row_add_suffix(row, tag);
        gtk_list_box_append(self->doubts, GTK_WIDGET(row));
    }
    if (shown < doubts->len) {
        g_autofree char *more = g_strdup_printf(_("The report has all %u doubts."), doubts->len);

        gtk_list_box_append(self->doubts, GTK_WIDGET(oqc_text_row_new(more, NULL)));
    }
}

static void show_measurements(const OqcLotView *self)
{
    const GArray *all = self->report->measurements;

    oqc_widget_clear(self->measurements);
    gtk_widget_set_visible(GTK_WIDGET(self->measurements), all->len > 0);
    oqc_table_add_row(self->measurements,
                      (const char *[]){_("Measurement"), _("Limits"), _("Lowest"), _("Mean"),
                                       _("Highest"), _("Outside"), NULL},
                      "dim-label");
    for (guint i = 0; i < all->len; i++) {
        const OqcReportMeasurement *each = &g_array_index(all, OqcReportMeasurement, i);
        const guint outside = each->statistics.outside + each->overloads;
        g_autofree char *limits = oqc_label_limits(each->min, each->max, each->unit);
        g_autofree char *least = oqc_label_quantity(each->statistics.least, each->unit);
        g_autofree char *mean = oqc_label_quantity(each->statistics.mean, each->unit);
        g_autofree char *greatest = oqc_label_quantity(each->statistics.greatest, each->unit);
        g_autofree char *count = g_strdup_printf("%u", outside);

        oqc_table_add_row(self->measurements,
                          (const char *[]){oqc_label(OQC_LABEL_MEASUREMENT, each->name), limits,
                                           least, mean, greatest, count, NULL},
                          outside > 0 ? "error" : NULL);
    }
}

static void show_facts(const OqcLotView *self)
{
    const OqcLotRecords *recorded = self->report->recorded;
    const OqcLot *lot = self->report->lot;
    const OqcLotEvent *disposition = recorded->summary->disposition;
    g_autofree char *size = g_strdup_printf("%d", lot->size);
    g_autofree char *inspectors = g_strjoinv(", ", (GStrv)self->report->inspectors->pdata);
    g_autofree char *tested = oqc_wording_setup(lot);
    g_autofree char *released =
        g_strdup_printf(_("%d of %d released. Units pulled: %d."), self->report->release.released,
                        lot->size, self->report->release.pulled);
    g_autofree char *reliability = oqc_wording_reliability(self->report);
    g_autoptr(GArray) not_done = oqc_not_done_list(self->report);

    oqc_widget_clear(self->facts);
    if (recorded->summary->decision != NULL)
        oqc_table_add_fact(self->facts, _("Quantity"), released);
    if (disposition != NULL)
        oqc_table_add_fact(self->facts, _("Disposition"),
                           oqc_label(OQC_LABEL_DISPOSITION, disposition->disposition));
    oqc_table_add_fact(self->facts, _("Product"), lot->product);
    oqc_table_add_fact(self->facts, _("Lot size"), size);
    oqc_table_add_fact(self->facts, _("Resubmission of"), recorded->resubmits_name);
    oqc_table_add_fact(self->facts, _("Customer"), lot->customer);
    oqc_table_add_fact(self->facts, _("Order"), lot->order);
    oqc_table_add_fact(self->facts, _("Date code"), lot->date_code);
    oqc_table_add_fact(self->facts, _("Notes"), lot->notes);
    oqc_table_add_fact(self->facts, _("Standard"), _(self->report->standard.citation));
    oqc_table_add_fact(self->facts, _("Tested with"), tested);
    oqc_table_add_fact(self->facts, _("Reliability"), reliability);
    for (guint i = 0; i < not_done->len; i++)
        oqc_table_add_fact(self->facts, g_array_index(not_done, OqcNotDone, i).title,
                           g_array_index(not_done, OqcNotDone, i).text);
    oqc_table_add_fact(self->facts, _("Inspected by"), inspectors);
    oqc_table_add_fact(self->facts, _("Station"), lot->record.station_name);
    oqc_table_add_fact(self->facts, _("Hash"), recorded->hash);
}

static void add_event_row(const OqcLotView *self, const OqcRecord *record, const char *what,
                          const char *details)
{
    g_autofree char *time = oqc_label_time(record->time);
    g_autofree char *when = g_strjoin(" · ", time, record->actor, NULL);
    g_autofree char *subtitle = g_strjoin("\n", when, *details != '\0' ? details : NULL, NULL);

    gtk_list_box_append(self->history, GTK_WIDGET(oqc_text_row_new(what, subtitle)));
}

static void show_history(const OqcLotView *self)
{
    const GPtrArray *events = self->report->recorded->events;
    g_autofree char *why = oqc_wording_severities(self->report->lot);

    oqc_widget_clear(self->history);
    add_event_row(self, &self->report->lot->record, _("Opened"), why);
    for (guint i = 0; i < events->len; i++) {
        const OqcLotEvent *event = events->pdata[i];
        g_autofree char *what = oqc_wording_event(event);
        g_autofree char *details = oqc_wording_event_details(event);

        add_event_row(self, &event->record, what, details);
    }
}

/* A button shows when it belongs to the lot's state. If the rules refuse it, it says why. */
static void update_actions(OqcLotView *self)
{
    const OqcLotFacts *facts = &self->rules;
    const gboolean certain = facts->rejection_certain;

    gtk_widget_set_visible(self->stop, oqc_lot_rules_offer(facts, OQC_ACTION_STOP) && certain);
    gtk_widget_set_visible(self->cancel, oqc_lot_rules_offer(facts, OQC_ACTION_CANCEL) && !certain);
    gtk_widget_set_visible(self->hold, oqc_lot_rules_offer(facts, OQC_ACTION_HOLD));
    gtk_widget_set_visible(self->release, oqc_lot_rules_offer(facts, OQC_ACTION_RELEASE));
    gtk_widget_set_visible(self->reject, oqc_lot_rules_offer(facts, OQC_ACTION_REJECT));
    gtk_widget_set_visible(self->disposition, oqc_lot_rules_offer(facts, OQC_ACTION_DISPOSE));
    gtk_widget_set_visible(self->labels, self->report->recorded->summary->decision != NULL);
    oqc_units_view_allow_void(self->units, oqc_lot_rules_offer(facts, OQC_ACTION_VOID));
}

static void query_done(gpointer owner, gpointer data, const GError *error)
{
    OqcLotView *self = owner;
    Query *query = data;
    g_autofree char *attempt_id = g_steal_pointer(&self->attempt_id);

    gtk_stack_set_visible_child_name(self->stack, error != NULL ? "problem" : "lot");
    if (error != NULL) {
        oqc_empty_view_explain(self->problem, self->context, error);
        return;
    }
    /* Records of other lots must not disturb whoever is reading this one. */
    if (self->report == NULL ||
        !g_str_equal(self->report->recorded->hash, query->report->recorded->hash)) {
        g_autoptr(OqcReport) earlier = self->report;

        self->report = g_steal_pointer(&query->report);
        gtk_label_set_text(self->name, self->report->lot->name);
        gtk_widget_set_tooltip_text(GTK_WIDGET(self->name), self->report->lot->name);
        oqc_lot_label_show_state(self->state, self->report->standing.state);
        show_classes(self);
        show_doubts(self);
        show_measurements(self);
        show_facts(self);
        show_history(self);
        oqc_units_view_show(self->units, self->context, self->report->recorded->attempts);
    }
    self->rules = query->progress.facts;
    show_notice(self);
    update_actions(self);
    if (attempt_id != NULL) {
        gtk_stack_set_visible_child_name(self->tabs, "units");
        oqc_units_view_select(self->units, attempt_id);
    }
}

static void refresh(gpointer data)
{
    static const OqcJob job = {query_work, query_done, query_free, .supersedes = TRUE};
    OqcLotView *self = data;
    Query *query = g_new0(Query, 1);

    query->lot_id = g_strdup(self->lot_id);
    oqc_context_run(self->context, &job, self, query);
}

void oqc_lot_view_show(OqcLotView *self, OqcContext *context, const char *lot_id,
                       const char *attempt_id)
{
    const gboolean watching = self->context != NULL;

    g_free(self->lot_id);
    g_free(self->attempt_id);
    self->context = context;
    self->lot_id = g_strdup(lot_id);
    self->attempt_id = g_strdup(attempt_id);
    if (watching)
        refresh(self);
    else
        oqc_context_watch(context, self, refresh);
}

static void export_to(gpointer data, const char *folder)
{
    OqcLotView *self = data;

    oqc_lot_export_to(self->context, self, self->exported_id, folder);
}

static void export_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcLotView *self = OQC_LOT_VIEW(widget);

    g_free(self->exported_id);
    self->exported_id = g_strdup(self->report->lot->record.id);
    oqc_choose_path(self, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Export the Report"), NULL,
                    export_to);
}

static void labels_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcLotView *self = OQC_LOT_VIEW(widget);

    oqc_box_labels_ask(self->context, self, self->report->lot->record.id);
}

static const struct {
    const char *name;
    OqcLotAction action;
} changes[] = {
    {"lot.note", OQC_ACTION_NOTE},       {"lot.cancel", OQC_ACTION_CANCEL},
    {"lot.stop", OQC_ACTION_STOP},       {"lot.hold", OQC_ACTION_HOLD},
    {"lot.release", OQC_ACTION_RELEASE}, {"lot.reject", OQC_ACTION_REJECT},
    {"lot.dispose", OQC_ACTION_DISPOSE}, {"lot.correct", OQC_ACTION_CORRECT},
};

static void change_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcLotView *self = OQC_LOT_VIEW(widget);

    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        if (g_str_equal(changes[i].name, name))
            oqc_lot_ask(self->context, self, self->report->lot, changes[i].action);
}

static void oqc_lot_view_finalize(GObject *object)
{
    OqcLotView *self = OQC_LOT_VIEW(object);

    g_free(self->lot_id);
    g_free(self->attempt_id);
    g_free(self->exported_id);
    oqc_report_free(self->report);
    G_OBJECT_CLASS(oqc_lot_view_parent_class)->finalize(object);
}

static void oqc_lot_view_class_init(OqcLotViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_lot_view_finalize;
    g_type_ensure(OQC_TYPE_EMPTY_VIEW);
    g_type_ensure(OQC_TYPE_UNITS_VIEW);
    gtk_widget_class_install_action(widget_class, "lot.labels", NULL, labels_action);
    gtk_widget_class_install_action(widget_class, "lot.export", NULL, export_action);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        gtk_widget_class_install_action(widget_class, changes[i].name, NULL, change_action);
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/lots/lot-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, tabs);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, name);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, state);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, notice);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, stop);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, cancel);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, disposition);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, hold);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, release);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, reject);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, classes);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, doubts);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, measurements);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, facts);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, labels);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, units);
    gtk_widget_class_bind_template_child(widget_class, OqcLotView, history);
}

static void oqc_lot_view_init(OqcLotView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
