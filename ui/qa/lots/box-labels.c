#include "ui/qa/lots/box-labels.h"

#include "app/lot/export.h"
#include "app/lot/judgement/sample.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

/* The widget holds the request from the question until a folder is chosen. */
#define REQUEST_KEY "oqc-box-labels"

typedef struct {
    OqcContext *context;
    char lot_id[OQC_ID_SIZE];
    OqcLabelOrder order;
    char *folder;
    GtkSpinButton *per_box;
    GtkDropDown *printer;
} Request;

static void free_request(gpointer data)
{
    g_autofree Request *request = data;

    g_free(request->folder);
}

static gboolean write_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;
    g_auto(GStrv) paths =
        oqc_export_labels(db, request->lot_id, request->order, request->folder, error);

    return paths != NULL;
}

static void write_done(gpointer widget, gpointer data, const GError *error)
{
    oqc_show_toast(widget, _("Labels written, as PDF and ZPL"));
}

static void folder_chosen(gpointer widget, const char *folder)
{
    static const OqcJob job = {write_work, write_done, free_request, N_("Labels Not Written")};
    Request *request = g_object_steal_data(widget, REQUEST_KEY);

    request->folder = g_strdup(folder);
    oqc_context_run(request->context, &job, widget, request);
}

static void answered(gpointer widget, const char *reason, gpointer data)
{
    Request *request = g_object_get_data(widget, REQUEST_KEY);

    gtk_spin_button_update(request->per_box);
    request->order =
        (OqcLabelOrder){gtk_spin_button_get_value_as_int(request->per_box),
                        oqc_label_densities[gtk_drop_down_get_selected(request->printer)]};
    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Box Labels"), NULL,
                    folder_chosen);
}

void oqc_box_labels_ask(OqcContext *context, gpointer widget, const char *lot_id)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcSample) sample = oqc_sample_load(oqc_context_get_db(context), lot_id, &error);

    if (sample == NULL) {
        oqc_show_error(widget, _("Labels Not Written"), error);
        return;
    }

    const OqcLot *lot = oqc_sample_get_lot(sample);
    const int packed = oqc_export_units_per_box(oqc_sample_get_product(sample));
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 6, NULL);
    GtkStringList *printers = gtk_string_list_new(NULL);
    Request *request = g_new0(Request, 1);
    g_autofree char *body = g_strdup_printf(_("Lot %s gets a label for each box that ships. If "
                                              "nothing ships, it gets one that says so."),
                                            lot->name);

    for (const int *dpi = oqc_label_densities; *dpi != 0; dpi++)
        gtk_string_list_take(printers, g_strdup_printf("%d dpi", *dpi));
    request->context = context;
    g_strlcpy(request->lot_id, lot_id, OQC_ID_SIZE);
    request->per_box =
        GTK_SPIN_BUTTON(gtk_spin_button_new_with_range(1, MAX(lot->size, packed), 1));
    request->printer = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(printers), NULL));
    gtk_spin_button_set_value(request->per_box, packed > 0 ? packed : lot->size);
    oqc_grid_add_field(grid, 0, _("Units in a box"), request->per_box);
    oqc_grid_add_field(grid, 1, _("ZPL printer"), request->printer);
    g_object_set_data_full(widget, REQUEST_KEY, request, free_request);
    oqc_ask_reason(widget,
                   &(OqcReasonPrompt){_("Box Labels"), body, _("Choose a _Folder…"),
                                      .need = OQC_REASON_NONE, .extra = GTK_WIDGET(grid)},
                   answered, NULL, NULL);
}
