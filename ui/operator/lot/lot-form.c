#include "ui/operator/lot/lot-form.h"

#include <glib/gi18n.h>

#include "app/common/error.h"
#include "app/lot/judgement/unit-label.h"
#include "app/product/catalogue.h"
#include "app/text/quantity.h"
#include "db/format/name.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/common/dialogs.h"
#include "ui/operator/common/sound.h"
#include "ui/widgets/connection-rows.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/keypad.h"
#include "ui/widgets/scanner.h"

struct _OqcLotForm {
    GtkBox parent;
    OqcContext *context;
    OqcProduct *product; /* the one that is chosen */
    char *resubmits;
    char *settled_name,
        *settled_size; /* to put back after a scan that was meant for another field */
    gboolean sort;
    GtkWidget *sort_hint;
    gboolean filling; /* so the fields' changes are not the operator's */
    gboolean planned, opening;

    GtkWidget *name, *size, *customer, *order, *date_code, *notes;
    AdwComboRow *products, *bus, *supply;
    GtkLabel *title, *draw, *hint;
    GtkListBox *classes;
};

G_DEFINE_FINAL_TYPE(OqcLotForm, oqc_lot_form, GTK_TYPE_BOX)

typedef struct {
    OqcLotRequest request;
    GPtrArray *strings; /* owns those of the request */
    char *size;
    OqcConfig *config;
    OqcLotPreview *preview;
    OqcLot *lot;
} Draft;

static void free_draft(gpointer data)
{
    g_autofree Draft *draft = data;

    g_ptr_array_unref(draft->strings);
    oqc_config_free(draft->config);
    g_clear_pointer(&draft->preview, oqc_lot_preview_free);
    g_clear_pointer(&draft->lot, oqc_record_free);
}

static char *keep(Draft *draft, char *text)
{
    g_ptr_array_add(draft->strings, text);
    return text;
}

static Draft *read_draft(OqcLotForm *self)
{
    const OqcProduct *product = self->product;
    Draft *draft = g_new0(Draft, 1);

    draft->strings = g_ptr_array_new_with_free_func(g_free);
    draft->size = keep(draft, oqc_editable_dup_text(self->size));
    draft->request = (OqcLotRequest){
        .name = keep(draft, oqc_editable_dup_text(self->name)),
        .product = keep(draft, g_strdup(product->name)),
        .customer = keep(draft, oqc_editable_dup_text(self->customer)),
        .order = keep(draft, oqc_editable_dup_text(self->order)),
        .date_code = keep(draft, oqc_editable_dup_text(self->date_code)),
        .notes = keep(draft, oqc_editable_dup_text(self->notes)),
        .bus = oqc_bus_row_read(self->bus, product),
        .supply = oqc_supply_row_read(self->supply, product),
        .resubmits = keep(draft, g_strdup(self->resubmits)),
        .sort = self->sort,
    };
    return draft;
}

static gboolean parse_size(Draft *draft, GError **error)
{
    gint64 size = 0;

    if (draft->size != NULL && !oqc_integer_parse(draft->size, 1, OQC_MAX_LOT_SIZE, &size, error))
        return FALSE;
    draft->request.size = (int)size;
    return TRUE;
}

static gboolean preview_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Draft *draft = data;

    if (parse_size(draft, error))
        draft->preview = oqc_lot_preview(db, &draft->request, error);
    return draft->preview != NULL;
}

static GtkWidget *new_class_row(const OqcLotPreview *preview, guint index, gboolean sort)
{
    const OqcSchemeClass *class = &preview->in_force->scheme->classes[index];
    const OqcPlan *plan = &preview->plans[index];
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    g_autofree char *title = g_strjoin(
        " · ", oqc_label(OQC_LABEL_CLASS, class->name),
        oqc_label(OQC_LABEL_SEVERITY, oqc_severity_names[preview->severities[index]]), NULL);

    gtk_box_append(box, oqc_text_label_new(title, "heading"));
    for (guint i = 0; i < plan->n_stages; i++) {
        const OqcPlanStage *stage = &plan->stages[i];
        g_autofree char *ac = oqc_wording_ac(stage->ac);
        g_autofree char *line = g_strdup_printf(i == 0 ? _("Sample of %d, Ac %s / Re %d")
                                                       : _("Then %d more, Ac %s / Re %d"),
                                                stage->n, ac, stage->re);

        gtk_box_append(box, oqc_text_label_new(line, NULL));
    }
    if (!sort)
        gtk_box_append(box,
                       oqc_text_label_new(preview->in_force->switching[index].why, "dim-label"));
    gtk_widget_add_css_class(GTK_WIDGET(box), "padded");
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "focusable",
                        FALSE, NULL);
}

static void preview_done(gpointer owner, gpointer data, const GError *error)
{
    OqcLotForm *self = owner;
    const Draft *draft = data;
    const OqcLotPreview *preview = draft->preview;

    self->planned = preview != NULL;
    oqc_widget_clear(self->classes);
    gtk_widget_set_visible(GTK_WIDGET(self->classes), self->planned);
    gtk_widget_set_visible(GTK_WIDGET(self->draw), self->planned);
    oqc_widget_set_class(self->hint, "error", !self->planned && draft->size != NULL);
    oqc_label_show(self->hint, self->planned         ? NULL
                               : draft->size == NULL ? _("Enter the lot’s size to see its plan.")
                                                     : error->message);
    if (preview != NULL) {
        oqc_label_printf(self->draw,
                         ngettext("Draw %d of %d unit", "Draw %d of %d units", preview->size),
                         preview->sample, preview->size);
        for (guint i = 0; i < preview->in_force->scheme->n_classes; i++)
            gtk_list_box_append(self->classes, new_class_row(preview, i, draft->request.sort));
    }
    g_signal_emit_by_name(self, "changed", FALSE);
}

static void plan(OqcLotForm *self)
{
    static const OqcJob job = {preview_work, preview_done, free_draft, .supersedes = TRUE};

    if (self->product != NULL)
        oqc_context_run(self->context, &job, self, read_draft(self));
}

static void edited_cb(OqcLotForm *self)
{
    if (!self->filling)
        g_signal_emit_by_name(self, "changed", TRUE);
}

static void terms_edited_cb(OqcLotForm *self)
{
    if (self->filling)
        return;
    self->planned = FALSE;
    plan(self);
    edited_cb(self);
}

static const char *get_product_name(OqcLotForm *self)
{
    GtkStringObject *item = adw_combo_row_get_selected_item(self->products);

    return item != NULL ? gtk_string_object_get_string(item) : NULL;
}

/* Lists the chosen product's buses and supplies, and chooses the ones named, or its defaults. */
static void load_product(OqcLotForm *self, const char *bus, const char *supply)
{
    g_autoptr(GError) error = NULL;

    g_clear_pointer(&self->product, oqc_product_unref);
    self->product =
        oqc_catalogue_find(oqc_context_get_db(self->context), get_product_name(self), &error);
    if (self->product == NULL) {
        preview_done(self, &(Draft){.size = error->message}, error);
        return;
    }
    oqc_bus_row_fill(self->bus, self->product, bus);
    oqc_supply_row_fill(self->supply, self->product, supply);

    g_autofree char *description = g_markup_escape_text(
        self->product->description != NULL ? self->product->description : "", -1);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->products), description);
}

static void product_cb(OqcLotForm *self)
{
    if (self->filling || get_product_name(self) == NULL)
        return;
    load_product(self, NULL, NULL);
    terms_edited_cb(self);
}

/* The names are read afresh, since QA may have added a product. */
static void choose_product(OqcLotForm *self, const char *name, const char *bus, const char *supply)
{
    g_auto(GStrv) names = oqc_catalogue_names(oqc_context_get_db(self->context), NULL);
    g_autoptr(GtkStringList) list = gtk_string_list_new((const char *const *)names);

    if (names == NULL)
        return;

    const int chosen = name != NULL ? oqc_name_find(name, (const char *const *)names) : 0;

    self->filling = TRUE;
    adw_combo_row_set_model(self->products, G_LIST_MODEL(list));
    adw_combo_row_set_selected(self->products, MAX(chosen, 0));
    self->filling = FALSE;
    load_product(self, bus, supply);
    self->planned = FALSE;
    plan(self);
}

static void set_text(GtkWidget *field, const char *text)
{
    gtk_editable_set_text(GTK_EDITABLE(field), text != NULL ? text : "");
    gtk_editable_set_position(GTK_EDITABLE(field), -1);
}

static void remember_fields(OqcLotForm *self)
{
    g_free(self->settled_name);
    g_free(self->settled_size);
    self->settled_name = oqc_editable_dup_text(self->name);
    self->settled_size = oqc_editable_dup_text(self->size);
}

void oqc_lot_form_fill(OqcLotForm *self, const OqcLotRequest *request)
{
    g_autofree char *size = request->size > 0 ? g_strdup_printf("%d", request->size) : NULL;

    self->filling = TRUE;
    set_text(self->name, request->name);
    set_text(self->size, size);
    set_text(self->customer, request->customer);
    set_text(self->order, request->order);
    set_text(self->date_code, request->date_code);
    set_text(self->notes, request->notes);
    self->filling = FALSE;
    remember_fields(self);
    g_free(self->resubmits);
    self->resubmits = g_strdup(request->resubmits);
    self->sort = request->sort;
    gtk_widget_set_visible(self->sort_hint, request->sort);
    gtk_label_set_text(self->title, request->sort                ? _("Sort a Rejected Lot")
                                    : request->resubmits != NULL ? _("Resubmit a Rejected Lot")
                                                                 : _("New Lot"));
    choose_product(self, request->product, request->bus, request->supply);
}

static void refresh(gpointer data)
{
    OqcLotForm *self = data;
    g_auto(GStrv) names = oqc_catalogue_names(oqc_context_get_db(self->context), NULL);
    GListModel *listed = adw_combo_row_get_model(self->products);

    if (self->product == NULL) {
        choose_product(self, NULL, NULL, NULL);
    } else if (names != NULL && g_strv_length(names) != g_list_model_get_n_items(listed)) {
        Draft *draft = read_draft(self);

        choose_product(self, draft->request.product, draft->request.bus, draft->request.supply);
        free_draft(draft);
    } else {
        plan(self);
    }
}

void oqc_lot_form_set_up(OqcLotForm *self, OqcContext *context)
{
    self->context = context;
    oqc_context_watch(context, self, refresh);
}

GtkEditable *oqc_lot_form_get_name_field(OqcLotForm *self)
{
    return GTK_EDITABLE(self->name);
}

void oqc_lot_form_go_on(OqcLotForm *self)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));

    if (focus != NULL && gtk_widget_is_ancestor(focus, self->name))
        gtk_widget_grab_focus(self->size);
}

gboolean oqc_lot_form_is_complete(OqcLotForm *self)
{
    g_autofree char *name = oqc_editable_dup_text(self->name);

    return name != NULL && self->planned && !self->opening;
}

static gboolean open_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Draft *draft = data;

    if (parse_size(draft, error))
        draft->lot = oqc_lot_open(db, &draft->request, error);
    return draft->lot != NULL;
}

static void confirmed_cb(gpointer self, const char *reason, gpointer data);

static void open_done(gpointer owner, gpointer data, const GError *error)
{
    OqcLotForm *self = owner;
    const Draft *draft = data;

    self->opening = FALSE;
    g_signal_emit_by_name(self, "changed", FALSE);
    if (error == NULL) {
        g_signal_emit_by_name(self, "opened", draft->lot->record.id);
        return;
    }
    oqc_widget_set_class(self->hint, "error", TRUE);
    oqc_label_show(self->hint, error->message);
    if (g_error_matches(error, OQC_ERROR, OQC_ERROR_UNCONFIRMED))
        oqc_ask_to_confirm(self, error, confirmed_cb, NULL, NULL);
}

static void open_lot(OqcLotForm *self, gboolean confirmed)
{
    static const OqcJob job = {open_work, open_done, free_draft};
    Draft *draft = read_draft(self);

    draft->request.confirmed = confirmed;
    draft->request.bench = draft->config = oqc_config_copy(oqc_context_get_config(self->context));
    self->opening = TRUE;
    oqc_context_run(self->context, &job, self, draft);
    g_signal_emit_by_name(self, "changed", FALSE);
}

static void confirmed_cb(gpointer self, const char *reason, gpointer data)
{
    open_lot(self, TRUE);
}

void oqc_lot_form_submit(OqcLotForm *self)
{
    oqc_scanner_flush(GTK_EDITABLE(self->name));
    oqc_scanner_flush(GTK_EDITABLE(self->size));
    open_lot(self, FALSE);
}

static void complain(OqcLotForm *self, const char *message)
{
    oqc_show_toast(self, "%s", message);
    oqc_sound_play(OQC_SOUND_ERROR);
}

/* Each part of a label goes to its own field, whichever of them it was scanned into. */
static void take_label(OqcLotForm *self, const OqcScan *scan)
{
    char *const *values = scan->values;

    if (values[OQC_SCAN_LOT] != NULL) {
        set_text(self->name, values[OQC_SCAN_LOT]);
        g_signal_emit_by_name(self, "named");
        remember_fields(self);
    }
    if (values[OQC_SCAN_PART] != NULL) {
        g_auto(GStrv) names = oqc_catalogue_names(oqc_context_get_db(self->context), NULL);
        g_autofree char *unknown =
            g_strdup_printf(_("There is no product “%s” on this station."), values[OQC_SCAN_PART]);
        const int known =
            names != NULL ? oqc_name_find(values[OQC_SCAN_PART], (const char *const *)names) : -1;

        if (known < 0)
            complain(self, unknown);
        else if (g_strcmp0(names[known], get_product_name(self)) != 0)
            choose_product(self, names[known], NULL, NULL);
    }
    /* A quantity beside a lot's name is that of one box. */
    if (values[OQC_SCAN_QUANTITY] != NULL && values[OQC_SCAN_LOT] == NULL) {
        if (oqc_integer_parse(values[OQC_SCAN_QUANTITY], 1, OQC_MAX_LOT_SIZE, &(gint64){0}, NULL))
            set_text(self->size, values[OQC_SCAN_QUANTITY]);
        else
            complain(self, _("That is neither a number of units nor a product of this station."));
    }
    if (values[OQC_SCAN_ORDER] != NULL)
        set_text(self->order, values[OQC_SCAN_ORDER]);
    if (values[OQC_SCAN_DATE_CODE] != NULL)
        set_text(self->date_code, values[OQC_SCAN_DATE_CODE]);
}

static void scanned_cb(gpointer owner, GtkEditable *field, gboolean scanned)
{
    OqcLotForm *self = owner;
    OqcDb *db = oqc_context_get_db(self->context);
    const gboolean in_name = field == GTK_EDITABLE(self->name);
    g_autofree char *raw = oqc_editable_dup_text(field);
    g_autoptr(GError) error = NULL;

    if (raw == NULL || (!in_name && (!scanned || strspn(raw, "0123456789") == strlen(raw)))) {
        remember_fields(self);
        return;
    }

    g_autoptr(OqcScan) scan =
        oqc_label_read(db, raw, in_name ? OQC_SCAN_LOT : OQC_SCAN_QUANTITY, &error);

    set_text(GTK_WIDGET(field), in_name ? self->settled_name : self->settled_size);
    if (scan != NULL && oqc_label_check_not_badge(db, scan, &error))
        take_label(self, scan);
    else
        complain(self, error->message);
    remember_fields(self);
}

static void oqc_lot_form_finalize(GObject *object)
{
    OqcLotForm *self = OQC_LOT_FORM(object);

    g_clear_pointer(&self->product, oqc_product_unref);
    g_free(self->resubmits);
    g_free(self->settled_name);
    g_free(self->settled_size);
    G_OBJECT_CLASS(oqc_lot_form_parent_class)->finalize(object);
}

static void oqc_lot_form_dispose(GObject *object)
{
    OQC_LOT_FORM(object)->filling = TRUE;
    G_OBJECT_CLASS(oqc_lot_form_parent_class)->dispose(object);
}

static void oqc_lot_form_class_init(OqcLotFormClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_lot_form_dispose;
    G_OBJECT_CLASS(klass)->finalize = oqc_lot_form_finalize;
    g_signal_new("changed", OQC_TYPE_LOT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_BOOLEAN);
    g_signal_new("named", OQC_TYPE_LOT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    g_signal_new("opened", OQC_TYPE_LOT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/lot/lot-form.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, name);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, size);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, customer);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, order);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, date_code);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, notes);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, products);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, bus);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, supply);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, title);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, sort_hint);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, draw);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, hint);
    gtk_widget_class_bind_template_child(widget_class, OqcLotForm, classes);
    gtk_widget_class_bind_template_callback(widget_class, edited_cb);
    gtk_widget_class_bind_template_callback(widget_class, terms_edited_cb);
    gtk_widget_class_bind_template_callback(widget_class, product_cb);
}

static void oqc_lot_form_init(OqcLotForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_keypad_attach(self->name, OQC_KEYPAD_TEXT);
    oqc_keypad_attach(self->size, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(self->customer, OQC_KEYPAD_TEXT);
    oqc_scanner_attach(GTK_EDITABLE(self->name), scanned_cb, self);
    oqc_scanner_attach(GTK_EDITABLE(self->size), scanned_cb, self);
}
