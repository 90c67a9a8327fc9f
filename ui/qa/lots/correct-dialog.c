#include "ui/qa/lots/correct-dialog.h"

#include <glib/gi18n.h>

#include "app/common/error.h"
#include "app/lot/correction.h"
#include "app/product/catalogue.h"
#include "app/sampling/tables.h"
#include "app/text/quantity.h"
#include "db/format/name.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/keypad.h"

/* Shared by the dialogs and the jobs that follow them. */
typedef struct {
    OqcContext *context;
    char id[OQC_ID_SIZE];
    GtkDropDown *product_field;
    GtkWidget *size_field, *customer_field;
    char *product, *size, *customer, *reason;
    gboolean confirmed;
} Request;

static void request_clear(gpointer data)
{
    Request *request = data;

    g_free(request->product);
    g_free(request->size);
    g_free(request->customer);
    g_free(request->reason);
}

static void request_unref(gpointer request)
{
    g_rc_box_release_full(request, request_clear);
}

static gboolean correct_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;
    gint64 size = 0;

    if (!oqc_integer_parse(request->size, 1, OQC_MAX_LOT_SIZE, &size, error))
        return FALSE;
    return oqc_lot_correct(db, request->id,
                           &(OqcLotCorrection){(int)size, request->product, request->customer,
                                               request->reason, request->confirmed},
                           error);
}

static void correct_done(gpointer widget, gpointer data, const GError *error);

static void correct(gpointer widget, Request *request)
{
    static const OqcJob job = {correct_work, correct_done, request_unref};

    oqc_context_run(request->context, &job, widget, g_rc_box_acquire(request));
}

static void confirmed_cb(gpointer widget, const char *reason, gpointer request)
{
    ((Request *)request)->confirmed = TRUE;
    correct(widget, request);
}

static void correct_done(gpointer widget, gpointer data, const GError *error)
{
    if (error == NULL)
        oqc_show_toast(widget, _("Lot corrected"));
    else if (g_error_matches(error, OQC_ERROR, OQC_ERROR_UNCONFIRMED))
        oqc_ask_to_confirm(widget, error, confirmed_cb, g_rc_box_acquire(data), request_unref);
    else
        oqc_show_error(widget, _("Lot Not Changed"), error);
}

static void answered_cb(gpointer widget, const char *reason, gpointer data)
{
    Request *request = data;
    GtkStringObject *product = gtk_drop_down_get_selected_item(request->product_field);

    request->product = product != NULL ? g_strdup(gtk_string_object_get_string(product)) : NULL;
    request->size = g_strdup(gtk_editable_get_text(GTK_EDITABLE(request->size_field)));
    request->customer = g_strdup(gtk_editable_get_text(GTK_EDITABLE(request->customer_field)));
    request->reason = g_strdup(reason);
    correct(widget, request);
}

static GtkWidget *add_field(GtkGrid *grid, int row, const char *name, GtkWidget *field)
{
    GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));

    oqc_widget_set_name(field, name);
    gtk_widget_set_hexpand(field, TRUE);
    gtk_box_append(line, field);
    gtk_grid_attach(grid, g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, NULL), 0, row,
                    1, 1);
    gtk_grid_attach(grid, GTK_WIDGET(line), 1, row, 1, 1);
    return field;
}

static GtkWidget *new_entry(const char *text)
{
    return g_object_new(GTK_TYPE_ENTRY, "text", text != NULL ? text : "", "activates-default", TRUE,
                        NULL);
}

static GtkWidget *new_fields(Request *request, const OqcLot *lot)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, NULL);
    g_auto(GStrv) listed = oqc_catalogue_names(oqc_context_get_db(request->context), NULL);
    const char *const *names =
        listed != NULL ? (const char *const *)listed : (const char *[]){NULL};
    g_autofree char *size = g_strdup_printf("%d", lot->size);

    request->size_field = add_field(grid, 0, _("Lot size"), new_entry(size));
    request->product_field =
        GTK_DROP_DOWN(add_field(grid, 1, _("Product"), gtk_drop_down_new_from_strings(names)));
    request->customer_field = add_field(grid, 2, _("Customer"), new_entry(lot->customer));
    gtk_drop_down_set_selected(request->product_field, (guint)oqc_name_find(lot->product, names));
    oqc_keypad_attach(request->size_field, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(request->customer_field, OQC_KEYPAD_TEXT);
    return GTK_WIDGET(grid);
}

void oqc_lot_ask_correction(OqcContext *context, gpointer widget, const OqcLot *lot)
{
    Request *request = g_rc_box_new0(Request);
    g_autofree char *body =
        g_strdup_printf(_("The plan of lot %s is made afresh. Its failures stay. A pass is voided "
                          "if the new sample has no place for it, or if the product changes."),
                        lot->name);

    request->context = context;
    g_strlcpy(request->id, lot->record.id, OQC_ID_SIZE);
    oqc_ask_reason(widget,
                   &(OqcReasonPrompt){_("Correct the Lot"), body, _("C_orrect"),
                                      .extra = new_fields(request, lot)},
                   answered_cb, request, request_unref);
}
