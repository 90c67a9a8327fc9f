#include "ui/qa/plans/scheme-preview.h"

#include <glib/gi18n.h>
#include <math.h>

#include "reports/common/labels.h"
#include "ui/common/context.h"
#include "ui/widgets/chart-view.h"
#include "ui/widgets/helpers.h"

#define POINTS 81

struct _OqcSchemePreview {
    GtkBox parent;
    const OqcPlanInForce *in_force; /* NULL while the controls are being set */
    OqcScheme *draft;
    gboolean fresh;

    GtkSpinButton *lot_size;
    GtkDropDown *class_chooser;
    GtkStringList *class_names;
    GtkGrid *table, *standards;
    OqcChartView *chart;
    GtkLabel *risks;
};

G_DEFINE_FINAL_TYPE(OqcSchemePreview, oqc_scheme_preview, GTK_TYPE_BOX)

/* One of the two schemes that are compared. */
typedef struct {
    const OqcScheme *scheme; /* NULL when there is no draft */
    OqcSeverity severities[OQC_SCHEME_MAX_CLASSES];
    OqcPlan plans[OQC_SCHEME_MAX_CLASSES];
} Side;

static int find_class(const Side *side, const char *name)
{
    return side->scheme != NULL ? oqc_scheme_find_class(side->scheme, name) : -1;
}

static char *describe_plan(const Side *side, const char *name)
{
    const int index = find_class(side, name);

    if (side->scheme == NULL || index < 0)
        return g_strdup("–");

    g_autofree char *stages = oqc_plan_format(&side->plans[index]);
    g_autoptr(GString) text = g_string_new(stages);

    g_string_replace(text, "; ", "\n", 0);
    if (side->scheme->classes[index].aql != OQC_AQL_NONE &&
        side->severities[index] != OQC_SEVERITY_NORMAL)
        g_string_append_printf(
            text, " · %s",
            oqc_label(OQC_LABEL_SEVERITY, oqc_severity_names[side->severities[index]]));
    return g_strdup(text->str);
}

static void add_cell(GtkGrid *table, int column, int row, const char *text, const char *css_class)
{
    GtkWidget *label = oqc_text_label_new(text, css_class);

    gtk_widget_set_valign(label, GTK_ALIGN_START);
    gtk_widget_set_hexpand(label, column > 0);
    gtk_label_set_wrap(GTK_LABEL(label), column > 0);
    gtk_grid_attach(table, label, column, row, 1, 1);
}

static void add_class(GtkGrid *table, int row, const char *name, const Side *present,
                      const Side *draft)
{
    g_autofree char *before = describe_plan(present, name);
    g_autofree char *after = describe_plan(draft, name);

    add_cell(table, 0, row, oqc_label(OQC_LABEL_CLASS, name), "heading");
    add_cell(table, 1, row, before, NULL);
    if (draft->scheme != NULL)
        add_cell(table, 2, row, after, g_str_equal(before, after) ? NULL : "differs");
}

static void fill_table(GtkGrid *table, const Side *present, const Side *draft)
{
    int row = 0;

    oqc_widget_clear(table);
    add_cell(table, 0, row, _("Class"), "dim-label");
    add_cell(table, 1, row, _("Present: n, Ac/Re"), "dim-label");
    if (draft->scheme != NULL)
        add_cell(table, 2, row, _("New: n, Ac/Re"), "dim-label");
    for (guint i = 0; draft->scheme != NULL && i < draft->scheme->n_classes; i++)
        add_class(table, ++row, draft->scheme->classes[i].name, present, draft);
    for (guint i = 0; i < present->scheme->n_classes; i++)
        if (find_class(draft, present->scheme->classes[i].name) < 0)
            add_class(table, ++row, present->scheme->classes[i].name, present, draft);
}

/* `risks` are the present plan's and the draft's; either may have no plan. */
static OqcChart *draw_curves(const OqcRisk *risks, gboolean counts_defects)
{
    const char *const labels[] = {_("Present plan"), _("New plan")};
    double x[POINTS];
    double y[2][POINTS];
    OqcChartCurve curves[2];
    guint count = 0;
    double end = 0;

    /* fmin() passes over the NAN of a plan that accepts everything. */
    for (int side = 0; side < 2; side++)
        if (risks[side].plan != NULL)
            end =
                fmax(end, fmin(oqc_risk_quality_at(&risks[side], 0.01), counts_defects ? 1e3 : 1));
    for (int side = 0; side < 2; side++) {
        if (risks[side].plan == NULL)
            continue;
        for (int i = 0; i < POINTS; i++) {
            x[i] = 100 * end * i / (POINTS - 1);
            y[side][i] = 100 * oqc_risk_at(&risks[side], x[i] / 100).accept;
        }
        curves[count++] =
            (OqcChartCurve){labels[side], x, y[side], POINTS, side == 0 && risks[1].plan != NULL};
    }
    return oqc_chart_new_curves(
        curves, count, counts_defects ? _("Defects per hundred units") : _("Percent defective"),
        _("Percent of lots accepted"));
}

static OqcRisk risk_of(const Side *side, const char *name, int lot_size)
{
    const int index = find_class(side, name);

    if (index < 0)
        return (OqcRisk){0};
    return (OqcRisk){&side->plans[index], oqc_scheme_risk_model(side->scheme), lot_size};
}

static void add_percent(GtkGrid *table, int column, int row, double fraction)
{
    g_autofree char *text =
        isnan(fraction) ? g_strdup("–")
                        : g_strdup_printf(fraction < 9.99 ? "%.3g %%" : "%.0f %%", 100 * fraction);

    add_cell(table, column, row, text, NULL);
}

/* What each standard would make of one class. */
static void compare_standards(GtkGrid *table, const Side *side, guint index, int lot_size)
{
    const char *const titles[] = {_("n, Ac/Re"), _("Rejected at the AQL"), _("1 in 10 accepted at"),
                                  _("AOQL")};
    const OqcPlanRequest request =
        oqc_scheme_request(side->scheme, index, lot_size, side->severities);
    OqcStandardRisk risks[OQC_STANDARD_COUNT];

    oqc_widget_clear(table);
    gtk_widget_set_visible(GTK_WIDGET(table), request.aql != OQC_AQL_NONE);
    if (request.aql == OQC_AQL_NONE)
        return;
    oqc_standard_compare(&request, oqc_scheme_risk_model(side->scheme), risks);
    for (int row = 0; row < (int)G_N_ELEMENTS(titles); row++)
        add_cell(table, 0, 1 + row, titles[row], "dim-label");
    for (OqcStandard standard = 0; standard < OQC_STANDARD_COUNT; standard++) {
        const OqcStandardRisk *risk = &risks[standard];
        const int column = 1 + (int)standard;
        g_autofree char *plan = oqc_plan_format(&risk->plan);

        if (!risk->exists)
            continue;
        add_cell(table, column, 0, _(oqc_standard_title(oqc_standard_names[standard])),
                 standard == request.standard ? "heading" : "dim-label");
        add_cell(table, column, 1, plan, NULL);
        add_percent(table, column, 2, risk->producer);
        add_percent(table, column, 3, risk->limiting);
        add_percent(table, column, 4, risk->outgoing);
    }
}

static void update(OqcSchemePreview *self)
{
    if (self->in_force == NULL)
        return;

    const int lot_size = gtk_spin_button_get_value_as_int(self->lot_size);
    Side present = {self->in_force->scheme};
    Side draft = {self->draft};

    oqc_plan_in_force_severities(self->in_force, present.scheme, present.severities);
    oqc_scheme_resolve(present.scheme, lot_size, present.severities, present.plans);
    if (draft.scheme != NULL && !self->fresh)
        oqc_plan_in_force_severities(self->in_force, draft.scheme, draft.severities);
    if (draft.scheme != NULL)
        oqc_scheme_resolve(draft.scheme, lot_size, draft.severities, draft.plans);
    fill_table(self->table, &present, &draft);

    const OqcScheme *newest = draft.scheme != NULL ? draft.scheme : present.scheme;
    const OqcSchemeClass *class = &newest->classes[gtk_drop_down_get_selected(self->class_chooser)];
    const OqcRisk risks[] = {risk_of(&present, class->name, lot_size),
                             risk_of(&draft, class->name, lot_size)};
    g_autofree char *words = oqc_risk_describe(&risks[draft.scheme != NULL], class->aql);

    oqc_chart_view_set_chart(self->chart,
                             draw_curves(risks, newest->counting == OQC_COUNTING_DEFECTS));
    oqc_label_show(self->risks, words);
    compare_standards(self->standards, draft.scheme != NULL ? &draft : &present,
                      gtk_drop_down_get_selected(self->class_chooser), lot_size);
}

/* The class that was chosen stays so while the scheme has it. */
static void list_classes(OqcSchemePreview *self, const OqcScheme *scheme)
{
    GtkStringObject *item = gtk_drop_down_get_selected_item(self->class_chooser);
    g_autofree char *chosen = item != NULL ? g_strdup(gtk_string_object_get_string(item)) : NULL;
    const char *names[OQC_SCHEME_MAX_CLASSES + 1] = {NULL};
    guint selected = 0;

    for (guint i = 0; i < scheme->n_classes; i++) {
        names[i] = oqc_label(OQC_LABEL_CLASS, scheme->classes[i].name);
        selected = g_strcmp0(names[i], chosen) == 0 ? i : selected;
    }
    gtk_string_list_splice(self->class_names, 0,
                           g_list_model_get_n_items(G_LIST_MODEL(self->class_names)), names);
    gtk_drop_down_set_selected(self->class_chooser, selected);
}

void oqc_scheme_preview_show(OqcSchemePreview *self, const OqcPlanInForce *in_force,
                             const OqcScheme *draft, gboolean fresh)
{
    self->in_force = NULL;
    oqc_scheme_free(self->draft);
    self->draft = draft != NULL ? oqc_scheme_copy(draft) : NULL;
    self->fresh = fresh;
    list_classes(self, draft != NULL ? draft : in_force->scheme);
    self->in_force = in_force;
    update(self);
}

static void oqc_scheme_preview_dispose(GObject *object)
{
    OqcSchemePreview *self = OQC_SCHEME_PREVIEW(object);

    self->in_force = NULL;
    g_clear_pointer(&self->draft, oqc_scheme_free);
    G_OBJECT_CLASS(oqc_scheme_preview_parent_class)->dispose(object);
}

static void oqc_scheme_preview_class_init(OqcSchemePreviewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_scheme_preview_dispose;
    g_type_ensure(OQC_TYPE_CHART_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/plans/scheme-preview.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, lot_size);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, class_chooser);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, class_names);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, table);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, standards);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, chart);
    gtk_widget_class_bind_template_child(widget_class, OqcSchemePreview, risks);
    gtk_widget_class_bind_template_callback(widget_class, update);
}

static void oqc_scheme_preview_init(OqcSchemePreview *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
