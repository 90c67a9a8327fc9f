#include "ui/qa/reliability/stress-actions.h"

#include "app/lot/reliability/steps.h"
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

/* Shared by a dialog and the job that follows it. */
typedef struct {
    OqcContext *context;
    const OqcJob *job;
    char lot_id[OQC_ID_SIZE], test_id[OQC_ID_SIZE];
    OqcLotEventType type;
    GtkEditable *time_field; /* NULL when no time is asked for */
    char *offered;           /* what the field held at first */
    gint64 offered_time;     /* what that stands for; 0 for now */
    char *time, *reason;
} Step;

static void clear_step(gpointer data)
{
    Step *step = data;

    g_free(step->offered);
    g_free(step->time);
    g_free(step->reason);
}

static void release_step(gpointer step)
{
    g_rc_box_release_full(step, clear_step);
}

static void answered(gpointer widget, const char *reason, gpointer data)
{
    Step *step = data;

    step->reason = g_strdup(reason);
    step->time =
        step->time_field != NULL ? g_strdup(gtk_editable_get_text(step->time_field)) : NULL;
    oqc_context_run(step->context, step->job, widget, g_rc_box_acquire(step));
}

/* Takes the step. The prompt's body follows the name of the test. */
static void ask(gpointer widget, const OqcStressTest *test, OqcReasonPrompt prompt, Step *step)
{
    g_autofree char *lot = g_strdup_printf(_("Lot %s"), test->start->lot_name);
    g_autofree char *body = g_strdup_printf(
        "%s · %s\n\n%s", lot, oqc_label(OQC_LABEL_STRESS, test->start->stress.code), prompt.body);

    g_strlcpy(step->lot_id, test->start->lot, OQC_ID_SIZE);
    g_strlcpy(step->test_id, test->start->stress.test, OQC_ID_SIZE);
    prompt.body = body;
    oqc_ask_reason(widget, &prompt, answered, step, release_step);
}

static gboolean move_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Step *step = data;
    OqcChamberMove move = {step->type, step->offered_time, step->reason};

    return (g_str_equal(step->time, step->offered) ||
            oqc_stress_parse_time(step->time, &move.at, error)) &&
           oqc_stress_move(db, step->lot_id, step->test_id, move, error);
}

/* On the virtual bench, the time at which the step leaves nothing to wait for. */
static gint64 offer_time(OqcContext *context, const OqcStressTest *test, OqcLotEventType type)
{
    const OqcStressStep *needed = &test->start->stress;
    const OqcLotEvent *recorded = type == OQC_EVENT_CHAMBER_IN ? test->in : test->out;

    if (recorded != NULL)
        return recorded->stress.at;
    if (!oqc_context_is_simulated(context))
        return 0;
    if (type == OQC_EVENT_CHAMBER_IN)
        return g_get_real_time() - needed->time - needed->rest;
    return test->stage == OQC_STRESS_TIME_IS_UP ? test->until : 0;
}

void oqc_stress_ask_move(OqcContext *context, gpointer widget, const OqcStressTest *test,
                         OqcLotEventType type)
{
    static const OqcJob job = {move_work, NULL, release_step, N_("Time Not Recorded")};
    const gboolean in = type == OQC_EVENT_CHAMBER_IN;
    const gboolean corrects = (in ? test->in : test->out) != NULL;
    const gboolean early = !in && test->stage == OQC_STRESS_IN_CHAMBER;
    g_autofree char *conditions = oqc_stress_describe_conditions(test->start->detail);
    g_autofree char *stage = oqc_stress_describe_stage(test);
    g_autofree char *warning = g_strjoin(
        " ", stage, _("If they come out now, the test is cut short and cannot pass."), NULL);
    Step *step = g_rc_box_new0(Step);

    *step = (Step){context, &job, .type = type, .offered_time = offer_time(context, test, type)};
    step->offered =
        oqc_label_time(step->offered_time != 0 ? step->offered_time : g_get_real_time());
    step->time_field =
        g_object_new(GTK_TYPE_ENTRY, "text", step->offered, "activates-default", TRUE, NULL);
    oqc_widget_set_name(step->time_field, _("Time"));
    ask(widget, test,
        (OqcReasonPrompt){in ? _("When Did the Units Go In?") : _("When Did the Units Come Out?"),
                          early ? warning : conditions, early ? _("Cut _Short") : _("_Record"),
                          early, early || corrects ? OQC_REASON_REQUIRED : OQC_REASON_OPTIONAL,
                          GTK_WIDGET(step->time_field)},
        step);
}

static gboolean abandon_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Step *step = data;

    return oqc_stress_abandon(db, step->lot_id, step->test_id, step->reason, error);
}

void oqc_stress_ask_abandon(OqcContext *context, gpointer widget, const OqcStressTest *test)
{
    static const OqcJob job = {abandon_work, NULL, release_step, N_("Test Not Abandoned")};
    Step *step = g_rc_box_new0(Step);

    *step = (Step){context, &job};
    ask(widget, test,
        (OqcReasonPrompt){_("Abandon the Test?"),
                          _("It cannot pass any more. What was found stays, and its units never "
                            "ship."),
                          _("_Abandon"), TRUE},
        step);
}
