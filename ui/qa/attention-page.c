/* What waits for QA. Each row leads to the lot or the page where it is dealt with. */
#include <glib/gi18n.h>

#include "app/lot/attention/attention.h"
#include "app/lot/judgement/plan-in-force.h"
#include "db/records/lot.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/pages.h"
#include "ui/qa/lots/lot-view.h"
#include "ui/widgets/helpers.h"

/* The most pressing come first, and the rest follow as these are dealt with. */
#define MAX_ROWS 100

G_DECLARE_FINAL_TYPE(OqcAttentionPage, oqc_attention_page, OQC, ATTENTION_PAGE, AdwBin)

struct _OqcAttentionPage {
    AdwBin parent;
    OqcContext *context;
    GPtrArray *items; /* OqcAttention, for each row */
    gboolean showing_lot;
    GtkStack *stack;
    GtkListBox *list;
    OqcLotView *lot;
};

G_DEFINE_FINAL_TYPE(OqcAttentionPage, oqc_attention_page, ADW_TYPE_BIN)

typedef struct {
    OqcConfig *config;
    GPtrArray *items;
    char *id, *reason; /* to dismiss or cure */
} Request;

static void run(OqcAttentionPage *self, const OqcJob *job, const char *id, const char *reason)
{
    const Request request = {oqc_config_copy(oqc_context_get_config(self->context)), NULL,
                             g_strdup(id), g_strdup(reason)};

    oqc_context_run(self->context, job, self, g_memdup2(&request, sizeof request));
}

static void free_request(gpointer data)
{
    g_autofree Request *request = data;

    oqc_config_free(request->config);
    g_clear_pointer(&request->items, g_ptr_array_unref);
    g_free(request->id);
    g_free(request->reason);
}

static void show_page(OqcAttentionPage *self)
{
    gtk_stack_set_visible_child_name(self->stack, self->showing_lot      ? "lot"
                                                  : self->items->len > 0 ? "list"
                                                                         : "empty");
}

static void add_row(OqcAttentionPage *self, const OqcAttention *item)
{
    const char *subject = oqc_attention_subject(item);
    g_autofree char *title =
        g_strjoin(" · ", oqc_attention_title(item->kind), subject, item->customer, NULL);
    AdwActionRow *row = oqc_text_row_new(title, item->text);

    if (item->dismissible)
        adw_action_row_add_suffix(row, oqc_row_button_new(_("Dismiss…"), "attention.dismiss",
                                                          g_variant_new_string(item->id)));
    adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("go-next-symbolic"));
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
}

static gboolean list_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Request *request = data;

    request->items = oqc_attention_list(db, request->config, error);
    return request->items != NULL;
}

static void list_done(gpointer owner, gpointer data, const GError *error)
{
    OqcAttentionPage *self = owner;

    g_ptr_array_unref(self->items);
    self->items = g_steal_pointer(&((Request *)data)->items);
    oqc_widget_clear(self->list);
    for (guint i = 0; i < MIN(self->items->len, MAX_ROWS); i++)
        add_row(self, self->items->pdata[i]);
    show_page(self);
}

static void refresh(gpointer self)
{
    static const OqcJob job = {list_work, list_done, free_request, N_("Records Not Read"),
                               .supersedes = TRUE};

    run(self, &job, NULL, NULL);
}

static const char *page_for(OqcAttentionKind kind)
{
    switch (kind) {
    case OQC_ATTENTION_RIVALS:
        return "plans";
    case OQC_ATTENTION_STRESS_FAILED:
    case OQC_ATTENTION_STRESS_WAITING:
    case OQC_ATTENTION_STRESS_DUE:
        return "reliability";
    case OQC_ATTENTION_CALIBRATION:
        return "bench";
    default:
        return "server";
    }
}

static gboolean correct_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;
    g_autoptr(GPtrArray) items = oqc_attention_list(db, request->config, error);

    for (guint i = 0; items != NULL && i < items->len; i++) {
        const OqcAttention *item = items->pdata[i];
        const OqcSwitchRequest cure = {OQC_SWITCH_CORRECTIVE_ACTION, item->product, item->customer,
                                       .reason = request->reason};

        if (g_str_equal(item->id, request->id))
            return oqc_plan_in_force_switch(db, &cure, error);
    }
    return items != NULL;
}

static void correction_given(gpointer self, const char *reason, gpointer id)
{
    static const OqcJob job = {correct_work, NULL, free_request, N_("Severity Not Changed")};

    run(self, &job, id, reason);
}

static void ask_for_correction(OqcAttentionPage *self, const OqcAttention *item)
{
    const OqcReasonPrompt prompt = {_("Record a Corrective Action?"), item->text, _("_Record")};

    oqc_ask_reason(self, &prompt, correction_given, g_strdup(item->id), g_free);
}

static void row_activated_cb(OqcAttentionPage *self, GtkListBoxRow *row)
{
    const OqcAttention *item = self->items->pdata[gtk_list_box_row_get_index(row)];
    const char *name = item->kind == OQC_ATTENTION_CONFLICT ? item->lot : item->lot_id;
    g_autoptr(OqcLot) lot =
        name != NULL ? oqc_db_find_lot(oqc_context_get_db(self->context), name, NULL) : NULL;

    if (item->kind == OQC_ATTENTION_DISCONTINUED) {
        ask_for_correction(self, item);
        return;
    }
    if (lot == NULL || g_str_equal(page_for(item->kind), "reliability")) {
        gtk_widget_activate_action(GTK_WIDGET(self), "win.page", "s", page_for(item->kind));
        return;
    }
    self->showing_lot = TRUE;
    show_page(self);
    oqc_lot_view_show(self->lot, self->context, lot->record.id, NULL);
}

static void back_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OQC_ATTENTION_PAGE(widget)->showing_lot = FALSE;
    show_page(OQC_ATTENTION_PAGE(widget));
}

static gboolean dismiss_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Request *request = data;

    return oqc_attention_dismiss(db, request->config, request->id, request->reason, error);
}

static void reason_given(gpointer self, const char *reason, gpointer id)
{
    static const OqcJob job = {dismiss_work, NULL, free_request, N_("Not Dismissed")};

    run(self, &job, id, reason);
}

static void dismiss_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    const OqcReasonPrompt prompt = {
        _("Take It off the List?"),
        _("Say what you found. It goes into the audit trail, and no lot is changed."),
        _("_Dismiss")};

    oqc_ask_reason(widget, &prompt, reason_given, g_variant_dup_string(parameter, NULL), g_free);
}

GtkWidget *oqc_attention_page_new(OqcContext *context)
{
    OqcAttentionPage *self = g_object_new(oqc_attention_page_get_type(), NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    g_signal_connect_object(context, "config-changed", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void oqc_attention_page_finalize(GObject *object)
{
    g_ptr_array_unref(OQC_ATTENTION_PAGE(object)->items);
    G_OBJECT_CLASS(oqc_attention_page_parent_class)->finalize(object);
}

static void oqc_attention_page_class_init(OqcAttentionPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_attention_page_finalize;
    g_type_ensure(OQC_TYPE_LOT_VIEW);
    gtk_widget_class_install_action(widget_class, "attention.back", NULL, back_action);
    gtk_widget_class_install_action(widget_class, "attention.dismiss", "s", dismiss_action);
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/attention-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcAttentionPage, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcAttentionPage, list);
    gtk_widget_class_bind_template_child(widget_class, OqcAttentionPage, lot);
    gtk_widget_class_bind_template_callback(widget_class, row_activated_cb);
}

static void oqc_attention_page_init(OqcAttentionPage *self)
{
    self->items = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
