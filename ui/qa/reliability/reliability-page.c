/* The reliability tests that are running or have ended, and the forms that start and require one.
 */
#include <glib/gi18n.h>

#include "app/lot/export.h"
#include "app/lot/reliability/tests.h"
#include "db/records/stress.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "reports/reliability/stress-report.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/pages.h"
#include "ui/qa/common/table.h"
#include "ui/qa/reliability/stress-actions.h"
#include "ui/qa/reliability/stress-form.h"
#include "ui/widgets/helpers.h"

#define ENDED_TESTS_SHOWN 10
/* A test moves on with the clock, and no record says so. */
#define REFRESH_SECONDS 30

G_DECLARE_FINAL_TYPE(OqcReliabilityPage, oqc_reliability_page, OQC, RELIABILITY_PAGE, AdwBin)

struct _OqcReliabilityPage {
    AdwBin parent;
    OqcContext *context;
    GPtrArray *tests; /* OqcStressTest, for each row */
    char *shown;      /* what tells these rows from any others */
    char *opened;     /* the id of the test whose units are shown */
    char *exported;   /* the id of the lot that a folder is being chosen for */
    guint timer;
    GtkListBox *list;
    GtkWidget *tests_group;
    OqcStressForm *form;
};

G_DEFINE_FINAL_TYPE(OqcReliabilityPage, oqc_reliability_page, ADW_TYPE_BIN)

static GtkWidget *new_button(const char *label, const char *action, guint index)
{
    return oqc_row_button_new(label, action, g_variant_new_uint32(index));
}

static GtkWidget *new_unit_table(const OqcStressedUnit *unit)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 4, NULL);
    g_autoptr(GArray) drifts = oqc_drift_list(unit);

    gtk_widget_add_css_class(GTK_WIDGET(grid), "numeric");
    if (drifts->len > 0)
        oqc_table_add_row(
            grid, (const char *[]){_("Measurement"), _("Before"), _("After"), _("Drift"), NULL},
            "dim-label");
    for (guint i = 0; i < drifts->len; i++) {
        const OqcDrift *drift = &g_array_index(drifts, OqcDrift, i);
        g_autofree char *before = oqc_wording_reading(drift->before);
        g_autofree char *after = oqc_wording_reading(drift->after);
        g_autofree char *change = oqc_drift_describe(drift);

        oqc_table_add_row(grid,
                          (const char *[]){oqc_label(OQC_LABEL_MEASUREMENT, drift->known->name),
                                           before, after, change, NULL},
                          drift->after != NULL && drift->after->result == OQC_STEP_FAILED ? "error"
                                                                                          : NULL);
    }
    return GTK_WIDGET(grid);
}

static GtkWidget *new_details(const OqcReliabilityPage *self, guint index)
{
    const OqcStressTest *test = self->tests->pdata[index];
    const gboolean may_change = test->stage != OQC_STRESS_ENDED && oqc_context_is_qa(self->context);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 8));
    GtkBox *buttons = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    g_autofree char *conditions = oqc_stress_describe_conditions(test->start->detail);

    gtk_widget_add_css_class(GTK_WIDGET(box), "padded");
    gtk_box_append(buttons, new_button(_("Export Report…"), "test.export", index));
    if (may_change && test->in != NULL)
        gtk_box_append(buttons, new_button(_("Time In…"), "test.in", index));
    if (may_change && test->out != NULL)
        gtk_box_append(buttons, new_button(_("Time Out…"), "test.out", index));
    if (may_change)
        gtk_box_append(buttons, new_button(_("Abandon…"), "test.abandon", index));
    gtk_box_append(box, GTK_WIDGET(buttons));
    gtk_box_append(box, oqc_text_label_new(conditions, NULL));
    for (guint i = 0; i < test->units->len; i++) {
        const OqcStressedUnit *unit = &g_array_index(test->units, OqcStressedUnit, i);
        g_autofree char *name = oqc_stress_describe_unit(unit->position, unit->serial);
        g_autofree char *verdicts = oqc_stress_describe_verdicts(unit);

        gtk_box_append(box, oqc_text_label_new(name, "heading"));
        gtk_box_append(
            box, oqc_text_label_new(verdicts,
                                    unit->unfit != NULL || unit->failure != NULL ? "error" : NULL));
        gtk_box_append(box, new_unit_table(unit));
    }
    return GTK_WIDGET(box);
}

/* A test may have a hundred units, so they are laid out only when they are asked for. */
static void expanded_cb(AdwExpanderRow *row, GParamSpec *property, OqcReliabilityPage *self)
{
    const guint index = (guint)gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row));
    const char *id = ((const OqcStressTest *)self->tests->pdata[index])->start->stress.test;

    g_free(self->opened);
    self->opened = adw_expander_row_get_expanded(row) ? g_strdup(id) : NULL;
    if (g_object_get_data(G_OBJECT(row), "filled") == NULL)
        adw_expander_row_add_row(row, new_details(self, index));
    g_object_set_data(G_OBJECT(row), "filled", row);
}

static char *describe(const OqcStressTest *test)
{
    g_autofree char *stage = oqc_stress_describe_stage(test);
    g_autofree char *ended = oqc_label_date(test->end != NULL ? test->end->record.time : 0);

    return g_strjoin("\n", test->start->product, test->end != NULL ? ended : stage,
                     oqc_stress_test_next_unit(test) != NULL
                         ? _("The test is listed on the Inspect screen.")
                         : NULL,
                     NULL);
}

static void add_row(OqcReliabilityPage *self, guint index)
{
    const OqcStressTest *test = self->tests->pdata[index];
    g_autofree char *title = g_strjoin(" · ", test->start->lot_name,
                                       oqc_label(OQC_LABEL_STRESS, test->start->stress.code), NULL);
    g_autofree char *subtitle = describe(test);
    g_autofree char *title_markup = g_markup_escape_text(title, -1);
    g_autofree char *subtitle_markup = g_markup_escape_text(subtitle, -1);
    AdwExpanderRow *row = g_object_new(ADW_TYPE_EXPANDER_ROW, "title", title_markup, "subtitle",
                                       subtitle_markup, NULL);

    if (test->stage == OQC_STRESS_TO_CHAMBER)
        adw_expander_row_add_action(row, new_button(_("Into the Chamber…"), "test.in", index));
    if (test->stage == OQC_STRESS_IN_CHAMBER || test->stage == OQC_STRESS_TIME_IS_UP)
        adw_expander_row_add_action(row, new_button(_("Out of the Chamber…"), "test.out", index));
    if (test->result != NULL)
        adw_expander_row_add_action(
            row, oqc_badge_new(oqc_label(OQC_LABEL_STRESS_RESULT, test->result),
                               g_str_equal(test->result, OQC_STRESS_RESULT_PASSED) ? "success"
                                                                                   : "error"));
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    g_signal_connect(row, "notify::expanded", G_CALLBACK(expanded_cb), self);
    if (g_strcmp0(self->opened, test->start->stress.test) == 0)
        adw_expander_row_set_expanded(row, TRUE);
}

static gboolean list_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    GPtrArray *tests = oqc_stress_list_tests(db, ENDED_TESTS_SHOWN, error);

    if (tests != NULL)
        g_ptr_array_extend_and_steal(data, tests);
    return tests != NULL;
}

/* Records of other things must not disturb whoever is reading a test. */
static void list_done(gpointer owner, gpointer data, const GError *error)
{
    OqcReliabilityPage *self = owner;
    const GPtrArray *tests = data;
    g_autoptr(GString) state = g_string_new(oqc_context_is_qa(self->context) ? "qa" : "");

    for (guint i = 0; i < tests->len; i++) {
        const OqcStressTest *test = tests->pdata[i];

        g_string_append_printf(state, " %s %d %u %u", test->start->stress.test, test->stage,
                               test->events->len, test->attempts->len);
    }
    if (g_strcmp0(state->str, self->shown) == 0)
        return;
    g_free(self->shown);
    self->shown = g_strdup(state->str);
    oqc_widget_clear(self->list);
    g_clear_pointer(&self->tests, g_ptr_array_unref);
    self->tests = g_ptr_array_ref(data);
    gtk_widget_set_visible(self->tests_group, tests->len > 0);
    for (guint i = 0; i < tests->len; i++)
        add_row(self, i);
}

static void refresh(gpointer data)
{
    static const OqcJob job = {list_work, list_done, (GDestroyNotify)g_ptr_array_unref,
                               N_("Records Not Read"), .supersedes = TRUE};
    OqcReliabilityPage *self = data;

    oqc_context_run(self->context, &job, self,
                    g_ptr_array_new_with_free_func((GDestroyNotify)oqc_stress_test_free));
}

static gboolean tick(gpointer self)
{
    if (gtk_widget_get_mapped(self))
        refresh(self);
    return G_SOURCE_CONTINUE;
}

static gboolean export_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    GStrv lot_and_folder = data;
    g_auto(GStrv) paths = oqc_export_reliability(db, lot_and_folder[0], lot_and_folder[1], error);

    return paths != NULL;
}

static void export_done(gpointer self, gpointer data, const GError *error)
{
    oqc_show_toast(self, _("Report exported"));
}

static void export_to(gpointer data, const char *folder)
{
    static const OqcJob job = {export_work, export_done, (GDestroyNotify)g_strfreev,
                               N_("Report Not Written")};
    OqcReliabilityPage *self = data;

    oqc_context_run(self->context, &job, self,
                    g_strdupv((char *[]){self->exported, (char *)folder, NULL}));
}

static void test_action(GtkWidget *widget, const char *name, GVariant *index)
{
    OqcReliabilityPage *self = OQC_RELIABILITY_PAGE(widget);
    const OqcStressTest *test = self->tests->pdata[g_variant_get_uint32(index)];

    if (g_str_equal(name, "test.export")) {
        g_free(self->exported);
        self->exported = g_strdup(test->start->lot);
        oqc_choose_path(self, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Export the Report"), NULL,
                        export_to);
    } else if (g_str_equal(name, "test.abandon")) {
        oqc_stress_ask_abandon(self->context, self, test);
    } else {
        oqc_stress_ask_move(self->context, self, test,
                            g_str_equal(name, "test.in") ? OQC_EVENT_CHAMBER_IN
                                                         : OQC_EVENT_CHAMBER_OUT);
    }
}

GtkWidget *oqc_reliability_page_new(OqcContext *context)
{
    OqcReliabilityPage *self = g_object_new(oqc_reliability_page_get_type(), NULL);

    self->context = context;
    self->timer = g_timeout_add_seconds(REFRESH_SECONDS, tick, self);
    oqc_stress_form_set_up(self->form, context);
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_reliability_page_finalize(GObject *object)
{
    OqcReliabilityPage *self = OQC_RELIABILITY_PAGE(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_pointer(&self->tests, g_ptr_array_unref);
    g_free(self->shown);
    g_free(self->opened);
    g_free(self->exported);
    G_OBJECT_CLASS(oqc_reliability_page_parent_class)->finalize(object);
}

static void oqc_reliability_page_class_init(OqcReliabilityPageClass *klass)
{
    static const char *const actions[] = {"test.in", "test.out", "test.abandon", "test.export"};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_reliability_page_finalize;
    g_type_ensure(OQC_TYPE_STRESS_FORM);
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], "u", test_action);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/reliability/reliability-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcReliabilityPage, list);
    gtk_widget_class_bind_template_child(widget_class, OqcReliabilityPage, tests_group);
    gtk_widget_class_bind_template_child(widget_class, OqcReliabilityPage, form);
}

static void oqc_reliability_page_init(OqcReliabilityPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
