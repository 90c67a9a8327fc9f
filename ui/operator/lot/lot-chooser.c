#include "ui/operator/lot/lot-chooser.h"

#include <glib/gi18n.h>

#include "app/lot/actions.h"
#include "app/lot/reliability/tests.h"
#include "db/format/name.h"
#include "db/queries/lot-list.h"
#include "db/records/pending.h"
#include "reports/common/labels.h"
#include "ui/operator/common/controls.h"
#include "ui/operator/lot/lot-form.h"
#include "ui/widgets/helpers.h"

/* Others can still be scanned or typed. */
#define MOST_ROWS 100
#define SUGGESTED_PRODUCT "TSO12864-07"
#define SUGGESTED_SIZE 810

/* A lot on offer. Its strings belong to the lists. */
typedef struct {
    const OqcLotSummary *unfinished; /* otherwise it is still to be opened, by `request` */
    OqcLotRequest request;
    const OqcStressTest *stress; /* or it stands for this running test */
} Entry;

typedef struct {
    GPtrArray *unfinished, *rejected, *pending, *latest, *tests;
    GArray *entries;
} Lists;

struct _OqcLotChooser {
    GtkBox parent;
    OqcContext *context;
    Lists *lists;
    gboolean fresh; /* nothing has been entered or chosen since it was shown */
    GtkListBox *list;
    OqcLotForm *form;
    OqcControls *controls;
};

G_DEFINE_FINAL_TYPE(OqcLotChooser, oqc_lot_chooser, GTK_TYPE_BOX)

static void free_lists(gpointer data)
{
    g_autofree Lists *lists = data;

    g_clear_pointer(&lists->unfinished, g_ptr_array_unref);
    g_clear_pointer(&lists->rejected, g_ptr_array_unref);
    g_clear_pointer(&lists->pending, g_ptr_array_unref);
    g_clear_pointer(&lists->latest, g_ptr_array_unref);
    g_clear_pointer(&lists->tests, g_ptr_array_unref);
    g_clear_pointer(&lists->entries, g_array_unref);
}

/* A rejected lot comes back when QA has said so, and until it has been opened again. */
static void add_if_returning(OqcDb *db, const OqcLotSummary *summary, GArray *entries)
{
    const char *disposition = summary->disposition ? summary->disposition->disposition : NULL;
    const gboolean sort = g_strcmp0(disposition, oqc_disposition_names[OQC_DISPOSITION_SORT]) == 0;
    const OqcLot *lot = summary->lot;
    const Entry entry = {
        .request = {lot->name, lot->product, sort ? 0 : lot->size, lot->customer, lot->order,
                    lot->date_code, NULL, lot->bus, lot->supply, .resubmits = lot->record.id,
                    .sort = sort},
    };

    if ((sort || g_strcmp0(disposition, oqc_disposition_names[OQC_DISPOSITION_RESUBMIT]) == 0) &&
        oqc_lot_check_action(db, lot->record.id, sort ? OQC_ACTION_SORT : OQC_ACTION_RESUBMIT,
                             NULL))
        g_array_append_val(entries, entry);
}

static GPtrArray *list_own(OqcDb *db, guint states, guint limit, GError **error)
{
    return oqc_db_list_lots(db, &(OqcLotFilter){.states = states, .own = TRUE, .limit = limit},
                            error);
}

static gboolean list_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Lists *lists = data;

    lists->unfinished = list_own(
        db, OQC_LOT_STATE_BIT(OQC_LOT_OPEN) | OQC_LOT_STATE_BIT(OQC_LOT_SUSPENDED), 0, error);
    if (lists->unfinished == NULL)
        return FALSE;
    lists->rejected = list_own(db, OQC_LOT_STATE_BIT(OQC_LOT_REJECTED), MOST_ROWS, error);
    if (lists->rejected == NULL)
        return FALSE;
    lists->latest = list_own(db, 0, 1, error);
    if (lists->latest == NULL)
        return FALSE;
    lists->pending = oqc_db_list_pending_lots(db, error);
    if (lists->pending == NULL)
        return FALSE;
    lists->tests = oqc_stress_list_tests(db, 0, error);
    if (lists->tests == NULL)
        return FALSE;

    lists->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    for (guint i = 0; i < lists->unfinished->len; i++) {
        const OqcLotSummary *summary = lists->unfinished->pdata[i];
        const Entry entry = {summary, {summary->lot->name, summary->lot->product}};

        g_array_append_val(lists->entries, entry);
    }
    for (guint i = 0; i < lists->tests->len; i++) {
        const OqcStressTest *test = lists->tests->pdata[i];
        const Entry entry = {NULL, {test->start->lot_name, test->start->product}, test};

        if (oqc_lot_check_action(db, test->start->lot, OQC_ACTION_RETEST, NULL))
            g_array_append_val(lists->entries, entry);
    }
    for (guint i = 0; i < lists->pending->len; i++) {
        const OqcPendingLot *lot = lists->pending->pdata[i];
        const Entry entry = {.request = {lot->name, lot->product, lot->size, lot->customer,
                                         lot->order, lot->date_code, lot->notes}};

        g_array_append_val(lists->entries, entry);
    }
    for (guint i = 0; i < lists->rejected->len; i++)
        add_if_returning(db, lists->rejected->pdata[i], lists->entries);
    return TRUE;
}

static const Entry *get_entry(OqcLotChooser *self, GtkListBoxRow *row)
{
    return row != NULL
               ? &g_array_index(self->lists->entries, Entry, gtk_list_box_row_get_index(row))
               : NULL;
}

static gboolean is_begun(const Entry *entry)
{
    return entry != NULL && (entry->unfinished != NULL || entry->stress != NULL);
}

/* The selected lot or test if it is only to be gone on with, or NULL. */
static const Entry *get_unfinished(OqcLotChooser *self)
{
    const Entry *entry = get_entry(self, gtk_list_box_get_selected_row(self->list));

    return is_begun(entry) ? entry : NULL;
}

static void offer(OqcLotChooser *self)
{
    const gboolean listed = gtk_list_box_get_row_at_index(self->list, 0) != NULL;
    const gboolean unfinished = get_unfinished(self) != NULL;
    const OqcOffer offer = {
        .labels[OQC_CONTROL_FAIL] = listed ? _("Next in List") : NULL,
        .labels[OQC_CONTROL_PASS] = !unfinished                            ? _("Open Lot")
                                    : get_unfinished(self)->stress != NULL ? _("Continue Test")
                                                                           : _("Continue Lot"),
        .incomplete = !unfinished && !oqc_lot_form_is_complete(self->form),
        .scan_field = oqc_lot_form_get_name_field(self->form),
    };

    oqc_controls_offer(self->controls, &offer);
}

static void fill_form(OqcLotChooser *self, const Entry *entry)
{
    OqcLotRequest request = entry->request;
    g_autofree char *new_name = g_strconcat(request.name, request.sort ? "-S" : "-R", NULL);

    if (request.resubmits != NULL)
        request.name = new_name;
    oqc_lot_form_fill(self->form, &request);
}

/* The product stays that of the last lot. A newcomer gets a whole lot to try. */
static void clear_form(OqcLotChooser *self)
{
    const GPtrArray *latest = self->lists->latest;
    const OqcLot *last = latest->len > 0 ? ((OqcLotSummary *)latest->pdata[0])->lot : NULL;
    OqcLotRequest request = {0};

    if (last != NULL)
        request =
            (OqcLotRequest){.product = last->product, .bus = last->bus, .supply = last->supply};
    else if (oqc_context_is_simulated(self->context))
        request = (OqcLotRequest){"TRIAL-1", SUGGESTED_PRODUCT, SUGGESTED_SIZE};
    oqc_lot_form_fill(self->form, &request);
}

static void select_row(OqcLotChooser *self, GtkListBoxRow *row)
{
    const Entry *entry = get_entry(self, row);

    gtk_list_box_select_row(self->list, row);
    if (entry != NULL && !is_begun(entry))
        fill_form(self, entry);
    else
        clear_form(self);
    offer(self);
}

static char *describe_test(const OqcStressTest *test)
{
    g_autofree char *stage = oqc_stress_describe_stage(test);

    return g_strjoin(" · ", oqc_label(OQC_LABEL_STRESS, test->start->stress.code), stage, NULL);
}

static GtkWidget *new_row(const Entry *entry)
{
    const OqcLotRequest *request = &entry->request;
    const OqcLotSummary *summary = entry->unfinished;
    g_autofree char *state =
        summary != NULL
            ? g_strdup_printf(ngettext("%s, %d unit judged", "%s, %d units judged", summary->units),
                              oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(summary->state)),
                              summary->units)
        : entry->stress != NULL
            ? describe_test(entry->stress)
            : g_strdup(request->sort                ? _("Rejected, to be sorted")
                       : request->resubmits != NULL ? _("Rejected, to be resubmitted")
                                                    : _("Not yet opened"));
    g_autofree char *subtitle = g_strjoin("\n", request->product, state, NULL);
    AdwActionRow *row = oqc_text_row_new(request->name, subtitle);

    adw_action_row_set_title_lines(row, 2);
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    if (is_begun(entry))
        adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("go-next-symbolic"));
    return GTK_WIDGET(row);
}

static char *identify(const Entry *entry)
{
    return g_strdup(entry->stress != NULL ? entry->stress->start->stress.test
                                          : entry->request.name);
}

static void list_done(gpointer owner, gpointer data, const GError *error)
{
    OqcLotChooser *self = owner;
    const Entry *selected = get_entry(self, gtk_list_box_get_selected_row(self->list));
    g_autofree char *name = selected != NULL ? identify(selected) : NULL;
    GtkListBoxRow *interrupted = NULL;

    oqc_widget_clear(self->list);
    g_clear_pointer(&self->lists, free_lists);
    self->lists = g_memdup2(data, sizeof(Lists));
    *(Lists *)data = (Lists){0};
    for (guint i = 0; i < MIN(self->lists->entries->len, MOST_ROWS); i++) {
        const Entry *entry = &g_array_index(self->lists->entries, Entry, i);
        GtkListBoxRow *row = GTK_LIST_BOX_ROW(new_row(entry));

        gtk_list_box_append(self->list, GTK_WIDGET(row));
        g_autofree char *identity = identify(entry);
        if (g_strcmp0(name, identity) == 0)
            gtk_list_box_select_row(self->list, row);
        if (interrupted == NULL && entry->unfinished && entry->unfinished->state == OQC_LOT_OPEN)
            interrupted = row;
    }
    /* So after a crash one press goes on with the lot. */
    if (self->fresh)
        select_row(self, interrupted);
    self->fresh = FALSE;
    offer(self);
}

static void refresh(gpointer data)
{
    static const OqcJob job = {list_work, list_done, free_lists, N_("Lots Not Listed"), TRUE};
    OqcLotChooser *self = data;

    oqc_context_run(self->context, &job, self, g_new0(Lists, 1));
}

static void choose(OqcLotChooser *self, const char *lot_id)
{
    self->fresh = TRUE;
    g_signal_emit_by_name(self, "chosen", lot_id, NULL);
}

static void go_on_with(OqcLotChooser *self, const Entry *entry)
{
    if (entry->stress == NULL) {
        choose(self, entry->unfinished->lot->record.id);
        return;
    }
    self->fresh = TRUE;
    g_signal_emit_by_name(self, "chosen", entry->stress->start->lot,
                          entry->stress->start->stress.test);
}

static void row_activated_cb(OqcLotChooser *self, GtkListBoxRow *row)
{
    select_row(self, row);
    if (get_unfinished(self) != NULL)
        go_on_with(self, get_unfinished(self));
}

static void named_cb(OqcLotChooser *self)
{
    g_autofree char *name = oqc_editable_dup_text(oqc_lot_form_get_name_field(self->form));

    for (guint i = 0; self->lists != NULL && i < self->lists->entries->len; i++) {
        const Entry *entry = &g_array_index(self->lists->entries, Entry, i);

        if (!oqc_name_equal(name, entry->request.name))
            continue;
        if (is_begun(entry))
            go_on_with(self, entry);
        else
            fill_form(self, entry);
        offer(self);
        return;
    }
    oqc_lot_form_go_on(self->form);
}

static void form_changed_cb(OqcLotChooser *self, gboolean edited)
{
    if (edited) {
        self->fresh = FALSE;
        gtk_list_box_unselect_all(self->list);
    }
    offer(self);
}

static void command_cb(OqcLotChooser *self, OqcControl control)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);

    if (control == OQC_CONTROL_FAIL) {
        row = gtk_list_box_get_row_at_index(self->list,
                                            row != NULL ? gtk_list_box_row_get_index(row) + 1 : 0);
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), GTK_WIDGET(row));
        select_row(self, row);
    } else if (get_unfinished(self) != NULL) {
        go_on_with(self, get_unfinished(self));
    } else {
        oqc_lot_form_submit(self->form);
    }
}

static void map_cb(OqcLotChooser *self)
{
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    if (self->fresh)
        refresh(self);
}

GtkWidget *oqc_lot_chooser_new(OqcContext *context, OqcRunner *runner)
{
    OqcLotChooser *self = g_object_new(OQC_TYPE_LOT_CHOOSER, NULL);

    self->context = context;
    self->fresh = TRUE;
    oqc_controls_set_runner(self->controls, runner);
    oqc_lot_form_set_up(self->form, context);
    oqc_context_watch(context, self, refresh);
    g_signal_connect_after(self, "map", G_CALLBACK(map_cb), NULL);
    offer(self);
    return GTK_WIDGET(self);
}

static void oqc_lot_chooser_finalize(GObject *object)
{
    g_clear_pointer(&OQC_LOT_CHOOSER(object)->lists, free_lists);
    G_OBJECT_CLASS(oqc_lot_chooser_parent_class)->finalize(object);
}

static void oqc_lot_chooser_class_init(OqcLotChooserClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_lot_chooser_finalize;
    g_type_ensure(OQC_TYPE_CONTROLS);
    g_type_ensure(OQC_TYPE_LOT_FORM);
    g_signal_new("chosen", OQC_TYPE_LOT_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/lot/lot-chooser.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcLotChooser, list);
    gtk_widget_class_bind_template_child(widget_class, OqcLotChooser, form);
    gtk_widget_class_bind_template_child(widget_class, OqcLotChooser, controls);
    gtk_widget_class_bind_template_callback(widget_class, choose);
    gtk_widget_class_bind_template_callback(widget_class, row_activated_cb);
    gtk_widget_class_bind_template_callback(widget_class, named_cb);
    gtk_widget_class_bind_template_callback(widget_class, form_changed_cb);
    gtk_widget_class_bind_template_callback(widget_class, command_cb);
}

static void oqc_lot_chooser_init(OqcLotChooser *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
