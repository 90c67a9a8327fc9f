#include "ui/qa/plans/switching-view.h"

#include <glib/gi18n.h>

#include "db/records/act.h"
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

struct _OqcSwitchingView {
    GtkBox parent;
    OqcContext *context;
    const OqcPlanInForce *in_force;
    GtkListBox *classes, *history;
};

G_DEFINE_FINAL_TYPE(OqcSwitchingView, oqc_switching_view, GTK_TYPE_BOX)

static const struct {
    const char *code, *button, *heading, *body, *verb, *done;
} actions[] = {
    [OQC_SWITCH_APPROVE_REDUCED] = {OQC_ACT_APPROVE_REDUCED, N_("Approve Reduced…"),
                                    N_("Approve Reduced Inspection?"),
                                    N_("Approve it only if production is steady."), N_("_Approve"),
                                    N_("Reduced inspection approved")},
    [OQC_SWITCH_END_REDUCED] = {OQC_ACT_END_REDUCED, N_("End Reduced…"),
                                N_("End Reduced Inspection?"),
                                N_("The next lot will be inspected under normal."), N_("_End"),
                                N_("Reduced inspection ended")},
    [OQC_SWITCH_CORRECTIVE_ACTION] = {OQC_ACT_CORRECTIVE_ACTION, N_("Record Corrective Action…"),
                                      N_("Record a Corrective Action?"),
                                      N_("Say what was corrected. Lots can then be opened again, "
                                         "under tightened inspection."),
                                      N_("_Record"), N_("Corrective action recorded")},
    [OQC_SWITCH_PIN] = {OQC_ACT_PIN_SEVERITY, N_("Pin…"), N_("Pin the Severity?"),
                        N_("It will stay the same whatever the lots do, until it is unpinned."),
                        N_("_Pin"), N_("Severity pinned")},
    [OQC_SWITCH_UNPIN] = {OQC_ACT_UNPIN_SEVERITY, N_("Unpin…"), N_("Unpin the Severity?"),
                          N_("The severity will follow the lots again."), N_("_Unpin"),
                          N_("Severity unpinned")},
};

/* Owns the strings of its request. */
typedef struct {
    OqcSwitchRequest request;
    GStringChunk *strings;
    GtkDropDown *severity; /* in the question, when pinning */
} Decision;

static void clear_decision(gpointer decision)
{
    g_string_chunk_free(((Decision *)decision)->strings);
}

static void release_decision(gpointer decision)
{
    g_rc_box_release_full(decision, clear_decision);
}

static const char *keep(Decision *decision, const char *text)
{
    return text != NULL ? g_string_chunk_insert(decision->strings, text) : NULL;
}

static gboolean record_decision(OqcDb *db, gpointer decision, GCancellable *cancellable,
                                GError **error)
{
    return oqc_plan_in_force_switch(db, &((Decision *)decision)->request, error);
}

static void decision_recorded(gpointer self, gpointer decision, const GError *error)
{
    oqc_show_toast(self, "%s", _(actions[((Decision *)decision)->request.action].done));
}

static void reason_given_cb(gpointer widget, const char *reason, gpointer data)
{
    static const OqcJob job = {record_decision, decision_recorded, release_decision,
                               N_("Severity Not Changed")};
    Decision *decision = data;

    decision->request.reason = keep(decision, reason);
    if (decision->severity != NULL)
        decision->request.severity = gtk_drop_down_get_selected(decision->severity);
    oqc_context_run(OQC_SWITCHING_VIEW(widget)->context, &job, widget, g_rc_box_acquire(decision));
}

static GtkDropDown *new_severity_chooser(void)
{
    GtkDropDown *chooser = GTK_DROP_DOWN(
        gtk_drop_down_new(oqc_label_list_new(OQC_LABEL_SEVERITY, oqc_severity_names), NULL));

    gtk_drop_down_set_selected(chooser, OQC_SEVERITY_TIGHTENED);
    oqc_widget_set_name(chooser, _("Severity"));
    return chooser;
}

static void decide_action(GtkWidget *widget, const char *name, GVariant *target)
{
    const OqcPlanInForce *in_force = OQC_SWITCHING_VIEW(widget)->in_force;
    Decision *decision = g_rc_box_new0(Decision);
    const char *class = NULL;
    guint action = 0;

    g_variant_get(target, "(u&s)", &action, &class);
    decision->strings = g_string_chunk_new(128);
    decision->request =
        (OqcSwitchRequest){action, keep(decision, in_force->product->name),
                           keep(decision, in_force->customer), keep(decision, class)};
    decision->severity = action == OQC_SWITCH_PIN ? new_severity_chooser() : NULL;

    g_autofree char *body =
        g_strdup_printf("%s · %s\n%s", in_force->product->name, oqc_label(OQC_LABEL_CLASS, class),
                        _(actions[action].body));
    const OqcReasonPrompt prompt = {_(actions[action].heading), body, _(actions[action].verb),
                                    .extra = GTK_WIDGET(decision->severity)};

    oqc_ask_reason(widget, &prompt, reason_given_cb, decision, release_decision);
}

static void add_class(OqcSwitchingView *self, guint index)
{
    static const char *const tones[] = {NULL, "warning", "success"};
    const OqcSwitching *switching = &self->in_force->switching[index];
    const char *name = self->in_force->scheme->classes[index].name;
    const char *severity =
        switching->discontinued ? "discontinued" : oqc_severity_names[switching->severity];
    AdwActionRow *row = oqc_text_row_new(oqc_label(OQC_LABEL_CLASS, name), switching->why);

    if (switching->score >= 0) {
        g_autofree char *score =
            g_strdup_printf(_("Score %d of %d"), switching->score, OQC_SCORE_FOR_REDUCED);

        adw_action_row_add_suffix(
            row, oqc_badge_new(score, switching->reduced_earned ? "success" : NULL));
    }
    adw_action_row_add_suffix(
        row, oqc_badge_new(oqc_label(OQC_LABEL_SEVERITY, severity),
                           switching->discontinued ? "error" : tones[switching->severity]));
    for (guint action = 0; action < G_N_ELEMENTS(actions); action++) {
        if (!oqc_plan_in_force_can_switch(self->in_force, index, action))
            continue;

        GtkWidget *button = oqc_row_button_new(_(actions[action].button), "switching.decide",
                                               g_variant_new("(us)", action, name));

        oqc_widget_set_class(button, "suggested-action",
                             action == OQC_SWITCH_APPROVE_REDUCED ||
                                 action == OQC_SWITCH_CORRECTIVE_ACTION);
        adw_action_row_add_suffix(row, button);
    }
    gtk_list_box_append(self->classes, GTK_WIDGET(row));
}

static void add_lot(OqcSwitchingView *self, const OqcLotEvent *event)
{
    g_autofree char *time = oqc_label_time(event->record.time);
    g_autofree char *title =
        g_strdup_printf("%s · %s · %s", event->lot_name, time, event->record.station_name);
    g_autoptr(GString) counts = g_string_new(NULL);

    for (guint i = 0; i < event->standing.n_classes; i++) {
        const OqcClassStanding *class = &event->standing.classes[i];

        g_string_append(counts, i > 0 ? " · " : "");
        /* Translators: as in "Major (Normal): 1 in 80, Accepted". */
        g_string_append_printf(
            counts, _("%s (%s): %d in %d, %s"), oqc_label(OQC_LABEL_CLASS, class->name),
            oqc_label(OQC_LABEL_SEVERITY, class->severity), class->count, class->inspected,
            oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(class->result)));
    }

    AdwActionRow *row = oqc_text_row_new(title, counts->str);

    adw_action_row_add_suffix(
        row, oqc_badge_new(oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(event->standing.state)),
                           event->standing.state == OQC_LOT_ACCEPTED ? "success" : "error"));
    gtk_list_box_append(self->history, GTK_WIDGET(row));
}

static void add_act(OqcSwitchingView *self, const OqcAct *act, const char *done)
{
    g_autofree char *time = oqc_label_time(act->record.time);
    g_autofree char *title = g_strdup_printf("%s · %s · %s", done, time, act->record.actor);
    g_autofree char *detail = g_strdup_printf(
        "%s%s%s · %s", oqc_label(OQC_LABEL_CLASS, act->subject), act->value != NULL ? " · " : "",
        oqc_label(OQC_LABEL_SEVERITY, act->value), act->reason);

    gtk_list_box_append(self->history, GTK_WIDGET(oqc_text_row_new(title, detail)));
}

void oqc_switching_view_show(OqcSwitchingView *self, OqcContext *context,
                             const OqcPlanInForce *in_force, const GPtrArray *history)
{
    self->context = context;
    self->in_force = in_force;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "switching.decide", oqc_context_is_qa(context));
    oqc_widget_clear(self->classes);
    for (guint i = 0; i < in_force->scheme->n_classes; i++)
        add_class(self, i);
    oqc_widget_clear(self->history);
    for (guint i = history->len; i > 0 && history->len - i < OQC_SWITCHING_VIEW_ROWS; i--) {
        const OqcAct *act = history->pdata[i - 1];

        if (act->record.kind == OQC_RECORD_LOT_EVENT)
            add_lot(self, history->pdata[i - 1]);
        for (guint k = 0; act->record.kind == OQC_RECORD_ACT && k < G_N_ELEMENTS(actions); k++)
            if (g_str_equal(act->action, actions[k].code))
                add_act(self, act, _(actions[k].done));
    }
}

static void oqc_switching_view_class_init(OqcSwitchingViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/plans/switching-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcSwitchingView, classes);
    gtk_widget_class_bind_template_child(widget_class, OqcSwitchingView, history);
    gtk_widget_class_install_action(widget_class, "switching.decide", "(us)", decide_action);
}

static void oqc_switching_view_init(OqcSwitchingView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
