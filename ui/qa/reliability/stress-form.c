#include "ui/qa/reliability/stress-form.h"

#include "app/lot/judgement/unit-label.h"
#include "app/lot/reliability/schedule.h"
#include "app/lot/reliability/steps.h"
#include "app/product/catalogue.h"
#include "db/format/name.h"
#include "db/queries/lot-list.h"
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/scanner.h"

#include <glib/gi18n.h>

struct _OqcStressForm {
    AdwPreferencesGroup parent;
    OqcContext *context;
    OqcLot *lot;         /* that the field names, or NULL */
    OqcProduct *product; /* its present revision, or NULL */
    GPtrArray *scans;    /* of the units, as they came */
    GPtrArray *serials;  /* the same, as they were read */
    GtkEditable *lot_name, *serial;
    AdwComboRow *kind;
    GtkStringList *kinds;
    AdwActionRow *units, *required;
    GtkSpinButton *count;
    GtkWidget *take_back;
};

G_DEFINE_FINAL_TYPE(OqcStressForm, oqc_stress_form, ADW_TYPE_PREFERENCES_GROUP)

/* What a dialog was opened for, which its job then does. */
typedef struct {
    char *subject; /* the lot's id, or the product */
    char *code, *reason;
    GStrv scans;
    int count;
    OqcStressInterval every;
    GtkSpinButton *days, *lots;
    GtkCheckButton *any_kind;
} Request;

static void clear_request(gpointer data)
{
    Request *request = data;

    g_free(request->subject);
    g_free(request->code);
    g_free(request->reason);
    g_strfreev(request->scans);
}

static void release_request(gpointer request)
{
    g_rc_box_release_full(request, clear_request);
}

static const OqcStress *get_stress(const OqcStressForm *self)
{
    const GArray *tests = self->product != NULL ? self->product->reliability.tests : NULL;
    const guint index = adw_combo_row_get_selected(self->kind);

    return tests != NULL && index < tests->len ? &g_array_index(tests, OqcStress, index) : NULL;
}

static void show_text(gpointer row, const char *title, const char *subtitle)
{
    g_autofree char *markup = g_markup_escape_text(subtitle, -1);

    adw_preferences_row_set_title(row, title);
    adw_action_row_set_subtitle(row, markup);
}

static void append_interval(GString *text, const char *what, OqcStressInterval every)
{
    g_autofree char *rule = oqc_stress_describe_interval(every);

    if (rule != NULL)
        g_string_append_printf(text, "%s%s · %s", text->len > 0 ? "\n" : "", what, rule);
}

static void show_required(OqcStressForm *self)
{
    const OqcStressList *list = &self->product->reliability;
    g_autoptr(GString) text = g_string_new(NULL);

    append_interval(text, _("A test of any kind"), list->every);
    for (guint i = 0; i < list->tests->len; i++) {
        const OqcStress *stress = &g_array_index(list->tests, OqcStress, i);

        append_interval(text, oqc_label(OQC_LABEL_STRESS, stress->code), stress->every);
    }
    g_string_prepend(
        g_string_prepend_c(text->len > 0 ? text : g_string_assign(text, _("Never")), '\n'),
        self->product->name);
    show_text(self->required, _("How often a test is due"), text->str);
}

static void update(OqcStressForm *self)
{
    const OqcStress *stress = get_stress(self);
    const gboolean ready = stress != NULL && oqc_context_is_qa(self->context);
    const gboolean scanned = self->serials->len > 0;
    g_autofree char *recorded = stress != NULL ? oqc_stress_describe(stress) : NULL;
    g_autofree char *conditions = stress != NULL ? oqc_stress_describe_conditions(recorded) : NULL;
    g_autofree char *serials = g_strjoinv(", ", (GStrv)self->serials->pdata);
    g_autofree char *number =
        g_strdup_printf(ngettext("%u unit", "%u units", self->serials->len), self->serials->len);

    show_text(self->kind, _("Test"),
              stress != NULL      ? conditions
              : self->lot != NULL ? _("The product’s profile lists none.")
                                  : _("Name a lot first."));
    show_text(self->units, scanned ? number : _("Units without serials"),
              scanned ? serials : _("Mark them with their numbers, from 1."));
    gtk_widget_set_visible(GTK_WIDGET(self->count), !scanned);
    gtk_widget_set_visible(self->take_back, scanned);
    gtk_widget_set_visible(GTK_WIDGET(self->required), stress != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->serial), self->lot != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "form.start", ready);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "form.require", ready);
    if (stress != NULL)
        show_required(self);
}

static void lot_changed_cb(OqcStressForm *self)
{
    OqcDb *db = oqc_context_get_db(self->context);
    g_autofree char *name = oqc_editable_dup_text(self->lot_name);
    g_autoptr(OqcProduct) before = g_steal_pointer(&self->product);
    const guint selected = adw_combo_row_get_selected(self->kind);

    g_clear_pointer(&self->lot, oqc_record_free);
    self->lot = name != NULL ? oqc_db_find_lot(db, name, NULL) : NULL;
    self->product = self->lot != NULL ? oqc_catalogue_find(db, self->lot->product, NULL) : NULL;
    if (before == NULL || self->product == NULL ||
        !g_str_equal(before->text, self->product->text)) {
        const GArray *tests = self->product != NULL ? self->product->reliability.tests : NULL;

        gtk_string_list_splice(self->kinds, 0, g_list_model_get_n_items(G_LIST_MODEL(self->kinds)),
                               NULL);
        for (guint i = 0; tests != NULL && i < tests->len; i++)
            gtk_string_list_append(
                self->kinds, oqc_label(OQC_LABEL_STRESS, g_array_index(tests, OqcStress, i).code));
        if (tests != NULL && selected < tests->len)
            adw_combo_row_set_selected(self->kind, selected);
    }
    update(self);
}

static void lot_scanned(gpointer owner, GtkEditable *field, gboolean scanned)
{
    OqcStressForm *self = owner;
    g_autoptr(OqcScan) scan = oqc_label_read(oqc_context_get_db(self->context),
                                             gtk_editable_get_text(field), OQC_SCAN_LOT, NULL);

    if (scanned && scan != NULL && scan->values[OQC_SCAN_LOT] != NULL)
        gtk_editable_set_text(field, scan->values[OQC_SCAN_LOT]);
    gtk_widget_grab_focus(GTK_WIDGET(self->serial));
}

/* Returns FALSE if the field held something that is no serial. */
static gboolean take_serial(OqcStressForm *self)
{
    OqcDb *db = oqc_context_get_db(self->context);
    g_autofree char *raw = oqc_editable_dup_text(self->serial);
    g_auto(OqcUnitLabel) label = {0};
    g_autoptr(GError) error = NULL;

    gtk_editable_set_text(self->serial, "");
    if (raw == NULL || self->lot == NULL)
        return TRUE;
    if (!oqc_unit_label_take(db, self->lot, raw, &label, &error)) {
        oqc_show_toast(self, "%s", error->message);
        return FALSE;
    }
    if (label.serial != NULL &&
        oqc_name_find(label.serial, (const char *const *)self->serials->pdata) < 0) {
        g_ptr_array_add(self->serials, g_strdup(label.serial));
        g_ptr_array_add(self->scans, g_steal_pointer(&raw));
    }
    update(self);
    return TRUE;
}

static void serial_scanned(gpointer self, GtkEditable *field, gboolean scanned)
{
    take_serial(self);
}

static void keep_units(OqcStressForm *self, guint count)
{
    g_ptr_array_set_size(self->scans, (int)count);
    g_ptr_array_set_size(self->serials, (int)count);
    update(self);
}

static void take_back_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    keep_units(OQC_STRESS_FORM(widget), OQC_STRESS_FORM(widget)->serials->len - 1);
}

static gboolean start_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;
    const OqcStressOrder order = {request->subject, request->code,
                                  (const char *const *)request->scans, request->count,
                                  request->reason};
    g_autoptr(OqcStressTest) test = oqc_stress_start(db, &order, error);

    return test != NULL;
}

static void start_done(gpointer self, gpointer data, const GError *error)
{
    keep_units(self, 0);
    oqc_show_toast(self, _("Test started"));
}

static void start_confirmed(gpointer self, const char *reason, gpointer data)
{
    static const OqcJob job = {start_work, start_done, release_request, N_("Test Not Started")};

    ((Request *)data)->reason = g_strdup(reason);
    oqc_context_run(OQC_STRESS_FORM(self)->context, &job, self, g_rc_box_acquire(data));
}

static void start_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcStressForm *self = OQC_STRESS_FORM(widget);

    if (!take_serial(self))
        return;
    gtk_spin_button_update(self->count);

    const gboolean scanned = self->scans->len > 0;
    Request *request = g_rc_box_new0(Request);

    *request =
        (Request){g_strdup(self->lot->record.id), g_strdup(get_stress(self)->code), NULL,
                  scanned ? g_strdupv((GStrv)self->scans->pdata) : NULL,
                  scanned ? (int)self->scans->len : gtk_spin_button_get_value_as_int(self->count)};

    g_autofree char *body = g_strdup_printf(
        _("%s\n\nUnits that leave lot %s for good: %d. Its earlier certificates and box labels "
          "no longer hold."),
        oqc_label(OQC_LABEL_STRESS, request->code), self->lot->name, request->count);
    oqc_ask_reason(
        self,
        &(OqcReasonPrompt){_("Start the Test?"), body, _("_Start"), .need = OQC_REASON_OPTIONAL},
        start_confirmed, request, release_request);
}

static gboolean require_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;

    return oqc_stress_require(db, request->subject, request->code, request->every, request->reason,
                              error);
}

static void require_confirmed(gpointer self, const char *reason, gpointer data)
{
    static const OqcJob job = {require_work, NULL, release_request, N_("Profile Not Saved")};
    Request *request = data;

    gtk_spin_button_update(request->days);
    gtk_spin_button_update(request->lots);
    request->every = (OqcStressInterval){gtk_spin_button_get_value_as_int(request->days),
                                         gtk_spin_button_get_value_as_int(request->lots)};
    request->reason = g_strdup(reason);
    if (gtk_check_button_get_active(request->any_kind))
        g_clear_pointer(&request->code, g_free);
    oqc_context_run(OQC_STRESS_FORM(self)->context, &job, self, g_rc_box_acquire(request));
}

static GtkSpinButton *add_number(GtkGrid *grid, int row, const char *name, int most, int value)
{
    GtkWidget *field = gtk_spin_button_new_with_range(0, most, 1);

    gtk_spin_button_set_value(GTK_SPIN_BUTTON(field), value);
    oqc_grid_add_field(grid, row, name, field);
    return GTK_SPIN_BUTTON(field);
}

static void require_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OqcStressForm *self = OQC_STRESS_FORM(widget);
    const OqcStress *stress = get_stress(self);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 6, NULL);
    Request *request = g_rc_box_new0(Request);
    g_autofree char *body = g_strdup_printf(
        "%s · %s\n\n%s", self->product->name, oqc_label(OQC_LABEL_STRESS, stress->code),
        _("What is due shows under Needs attention. 0 is never."));

    *request = (Request){g_strdup(self->product->name), g_strdup(stress->code)};
    request->days =
        add_number(grid, 0, _("Every so many days"), OQC_STRESS_MOST_DAYS, stress->every.days);
    request->lots =
        add_number(grid, 1, _("Every so many lots"), OQC_STRESS_MOST_LOTS, stress->every.lots);
    request->any_kind = GTK_CHECK_BUTTON(gtk_check_button_new_with_label(_("A test of any kind")));
    gtk_grid_attach(grid, GTK_WIDGET(request->any_kind), 0, 2, 2, 1);
    oqc_ask_reason(
        self,
        &(OqcReasonPrompt){_("Require the Test?"), body, _("_Record"), .extra = GTK_WIDGET(grid)},
        require_confirmed, request, release_request);
}

/* The newest lot is the likeliest. */
static void refresh(gpointer data)
{
    OqcStressForm *self = data;
    g_autoptr(GPtrArray) newest =
        *gtk_editable_get_text(self->lot_name) == '\0'
            ? oqc_db_list_lots(oqc_context_get_db(self->context), &(OqcLotFilter){.limit = 1}, NULL)
            : NULL;

    if (newest != NULL && newest->len > 0)
        gtk_editable_set_text(self->lot_name, ((const OqcLotSummary *)newest->pdata[0])->lot->name);
    else
        lot_changed_cb(self);
}

void oqc_stress_form_set_up(OqcStressForm *self, OqcContext *context)
{
    self->context = context;
    oqc_scanner_attach(self->lot_name, lot_scanned, self);
    oqc_scanner_attach(self->serial, serial_scanned, self);
    oqc_context_watch(context, self, refresh);
}

static void oqc_stress_form_finalize(GObject *object)
{
    OqcStressForm *self = OQC_STRESS_FORM(object);

    g_clear_pointer(&self->lot, oqc_record_free);
    g_clear_pointer(&self->product, oqc_product_unref);
    g_ptr_array_unref(self->scans);
    g_ptr_array_unref(self->serials);
    G_OBJECT_CLASS(oqc_stress_form_parent_class)->finalize(object);
}

static void oqc_stress_form_class_init(OqcStressFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_stress_form_finalize;
    gtk_widget_class_install_action(widget_class, "form.start", NULL, start_action);
    gtk_widget_class_install_action(widget_class, "form.require", NULL, require_action);
    gtk_widget_class_install_action(widget_class, "form.take-back", NULL, take_back_action);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/reliability/stress-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, lot_name);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, serial);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, kind);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, kinds);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, units);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, required);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, count);
    gtk_widget_class_bind_template_child(widget_class, OqcStressForm, take_back);
    gtk_widget_class_bind_template_callback(widget_class, lot_changed_cb);
    gtk_widget_class_bind_template_callback(widget_class, update);
}

static void oqc_stress_form_init(OqcStressForm *self)
{
    self->scans = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    self->serials = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    gtk_widget_init_template(GTK_WIDGET(self));
}
