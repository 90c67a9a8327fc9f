/* What the lot's screen says at each stage. */
#include <glib/gi18n.h>

#include "app/lot/reliability/tests.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/operator/work-view-private.h"
#include "ui/widgets/helpers.h"

static OqcStage find_stage(const OqcWorkView *self)
{
    const OqcLotState state = self->progress.counts.standing.state;

    if (oqc_runner_has_unit(self->runner))
        return OQC_STAGE_UNIT;
    if (self->owning_up)
        return OQC_STAGE_MISTAKE;
    if (self->finishing)
        return OQC_STAGE_CHECKING;
    /* Only its readings need the bench. */
    if (self->stress != NULL && oqc_stress_test_next_unit(self->stress) == NULL)
        return OQC_STAGE_STRESS;
    if (self->stress == NULL && state != OQC_LOT_OPEN)
        return state == OQC_LOT_SUSPENDED ? OQC_STAGE_SUSPENDED : OQC_STAGE_ENDED;
    if (self->stress == NULL && self->progress.room_check_due)
        return OQC_STAGE_ROOM;
    if (!self->checked)
        return OQC_STAGE_CHECKING;
    if (self->hold != OQC_HOLD_NONE && self->hold <= OQC_HOLD_GAPS)
        return OQC_STAGE_HOLD;
    if (oqc_work_view_get_reference(self) != OQC_PURPOSE_LOT)
        return OQC_STAGE_REFERENCE;
    if (self->stress != NULL)
        return OQC_STAGE_STRESS;
    if (self->serial_check.use == OQC_SERIAL_JUDGED)
        return OQC_STAGE_SEEN_TWICE;
    if (oqc_work_view_doubts_label(self))
        return OQC_STAGE_FOREIGN;
    if (self->serial_missing)
        return OQC_STAGE_NO_SERIAL;
    return self->unjudged ? OQC_STAGE_AGAIN : OQC_STAGE_NEXT;
}

static void prompt(OqcWorkView *self, const char *heading, const char *large,
                   const char *instruction)
{
    oqc_label_show(self->heading, heading);
    oqc_label_show(self->pick, large);
    oqc_label_show(self->instruction, instruction);
}

static void show_next(OqcWorkView *self, OqcOffer *offer)
{
    const OqcSampleCount *counts = &self->progress.counts;
    g_autofree char *pick = oqc_pick_describe(&self->progress.next[OQC_ORDER_WALKING]);
    g_autofree char *heading =
        g_strdup_printf(_("Pick %d of %d: unit %d, from"), counts->required - counts->remaining + 1,
                        counts->required, self->progress.next[OQC_ORDER_WALKING].position);

    if (self->stage == OQC_STAGE_AGAIN) {
        prompt(self, _("Inspect the same unit again"), pick, NULL);
        offer->labels[OQC_CONTROL_PASS] = _("Try Again");
        return;
    }
    /* The answer starts the unit too, so that a good unit takes no press but its answers. */
    prompt(self, self->label.serial != NULL ? _("Cosmetic check") : heading, pick,
           _("Look it over and load it. Is it free of marks?"));
    offer->labels[OQC_CONTROL_FAIL] = _("Mark Found");
    offer->labels[OQC_CONTROL_PASS] = _("No Marks");
    offer->judges = TRUE;
}

/* What the operator is to do with the lot's boxes. */
static char *advise_on_lot(const OqcWorkView *self)
{
    const OqcSampleCount *counts = &self->progress.counts;

    switch (counts->standing.state) {
    case OQC_LOT_ACCEPTED:
        return g_strdup_printf(_("%d of %d released."), counts->released,
                               oqc_sample_get_lot(self->sample)->size);
    case OQC_LOT_HELD:
        return g_strdup_printf(_("Doubts: %d. Nothing ships until QA releases or rejects it."),
                               counts->doubts);
    case OQC_LOT_REJECTED:
        return g_strdup(_("Set the lot aside for QA."));
    default:
        return NULL;
    }
}

static void show_end(OqcWorkView *self, OqcOffer *offer)
{
    static const OqcOutcome looks[OQC_N_LOT_STATES] = {
        [OQC_LOT_SUSPENDED] = OQC_OUTCOME_ABORTED,  [OQC_LOT_CANCELLED] = OQC_OUTCOME_ABORTED,
        [OQC_LOT_ACCEPTED] = OQC_OUTCOME_PASS,      [OQC_LOT_REJECTED] = OQC_OUTCOME_FAIL,
        [OQC_LOT_HELD] = OQC_OUTCOME_STATION_ERROR,
    };
    const OqcLotStanding *standing = &self->progress.counts.standing;
    const OqcOutcome look = looks[standing->state];
    g_autofree char *counts =
        g_strdup_printf(_("Units judged: %d. Failed: %d."), standing->units, standing->failed);
    g_autofree char *advice = advise_on_lot(self);
    g_autofree char *details = g_strjoin("\n", counts, advice, NULL);

    oqc_verdict_card_show(self->lot_card, look, gtk_label_get_text(self->name),
                          oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(standing->state)), details);
    if (self->stage == OQC_STAGE_SUSPENDED) {
        offer->labels[OQC_CONTROL_PASS] = _("Resume");
    } else {
        offer->labels[OQC_CONTROL_FAIL] = _("Export Report");
        offer->labels[OQC_CONTROL_PASS] = _("Next Lot");
    }
}

static void show_mistake(OqcWorkView *self, OqcOffer *offer)
{
    g_autofree char *unit = oqc_wording_unit(self->last_pass);

    prompt(self, unit, _("Did it pass by mistake?"),
           _("It will be set aside, and QA will decide."));
    offer->labels[OQC_CONTROL_FAIL] = _("Tell QA");
    offer->labels[OQC_CONTROL_PASS] = _("It Is Good");
}

static void show_stage(OqcWorkView *self, OqcOffer *offer)
{
    const char **pass = &offer->labels[OQC_CONTROL_PASS];
    const char **fail = &offer->labels[OQC_CONTROL_FAIL];

    switch (self->stage) {
    case OQC_STAGE_UNIT:
        break;
    case OQC_STAGE_CHECKING:
        prompt(self, NULL,
               self->finishing ? _("The simulated inspector is at work") : _("Checking the bench…"),
               NULL);
        offer->labels[OQC_CONTROL_ABORT] = self->finishing ? _("Stop") : NULL;
        offer->waiting = TRUE;
        break;
    case OQC_STAGE_MISTAKE:
        show_mistake(self, offer);
        break;
    case OQC_STAGE_ROOM:
        *pass = _("Confirm All");
        break;
    case OQC_STAGE_HOLD:
        oqc_verdict_card_show(self->lot_card, OQC_OUTCOME_STATION_ERROR, _("The station"),
                              _("Not ready"), self->hold_message);
        *pass = _("Check Again");
        if (self->hold == OQC_HOLD_CALIBRATION && oqc_context_is_qa(self->context))
            *fail = _("Waive…");
        if (self->hold == OQC_HOLD_GAPS && oqc_context_is_qa(self->context))
            *fail = _("Accept the Gaps…");
        break;
    case OQC_STAGE_REFERENCE:
        prompt(self, _("Station check"),
               oqc_work_view_get_reference(self) == OQC_PURPOSE_KNOWN_GOOD
                   ? _("Load the known good unit")
                   : _("Load the known bad unit"),
               _("Judge it like any other. It counts in no lot."));
        *pass = _("Start");
        *fail = self->hold == OQC_HOLD_NONE ? _("Not Now") : NULL;
        break;
    case OQC_STAGE_STRESS:
        oqc_work_view_show_stress(self, offer);
        break;
    case OQC_STAGE_SEEN_TWICE:
        prompt(self, NULL, _("This unit was inspected before"), self->serial_check.message);
        *pass = _("Take Another");
        *fail = _("Retest");
        break;
    case OQC_STAGE_FOREIGN:
        prompt(self, NULL, _("Is it from this lot?"), self->label.question);
        *pass = _("Take Another");
        *fail = _("It Belongs Here");
        break;
    case OQC_STAGE_NO_SERIAL:
        prompt(self, NULL, _("Scan the unit’s serial"),
               _("Take the last unit out of the fixture first."));
        *fail = _("It Has None");
        break;
    case OQC_STAGE_AGAIN:
    case OQC_STAGE_NEXT:
        show_next(self, offer);
        break;
    case OQC_STAGE_SUSPENDED:
    case OQC_STAGE_ENDED:
        show_end(self, offer);
        break;
    }
}

/* The most pressing thing that the operator should know, and perhaps an action for it. */
static char *find_notice(const OqcWorkView *self, const char **verb, const char **action)
{
    const OqcSampleCount *counts = &self->progress.counts;

    if (self->label_problem != NULL)
        return g_strdup(self->label_problem);
    if (self->stage == OQC_STAGE_UNIT || self->serial_check.message != NULL)
        return self->serial_check.use != OQC_SERIAL_JUDGED ? g_strdup(self->serial_check.message)
                                                           : NULL;
    if (self->stage == OQC_STAGE_ENDED && self->exported_to != NULL) {
        g_autofree char *folder = g_filename_display_name(self->exported_to);

        *verb = _("Open Folder");
        *action = "lot.open-folder";
        return g_strdup_printf(_("The report is in %s"), folder);
    }
    if (self->stage != OQC_STAGE_NEXT)
        return NULL;
    if (self->repeated_defect != NULL) {
        *verb = _("Check the Station");
        *action = "lot.station-check";
        return g_strdup_printf(_("Three units in a row failed alike (%s). The station may be to "
                                 "blame."),
                               oqc_label(OQC_LABEL_DEFECT, self->repeated_defect));
    }
    if (counts->rejection_certain) {
        *verb = oqc_context_is_qa(self->context) ? _("Reject Now…") : NULL;
        *action = "lot.stop";
        return g_strdup(_("Rejection is certain. Finish the sample, unless QA stops here."));
    }
    if (counts->round == 1)
        return counts->doubts_hold
                   ? g_strdup(_("Its doubts will hold this lot for QA. Finish the sample."))
                   : g_strdup(self->cautions);
    *verb = _("Pick List");
    *action = "lot.pick-list";
    return g_strdup_printf(ngettext("The lot is still undecided. Draw the next sample: %d unit.",
                                    "The lot is still undecided. Draw the next sample: %d units.",
                                    counts->remaining),
                           counts->remaining);
}

static void show_notice(OqcWorkView *self)
{
    const char *verb = NULL, *action = NULL;
    g_autofree char *text = find_notice(self, &verb, &action);

    oqc_label_show(self->notice_text, text);
    gtk_widget_set_visible(self->notice, text != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->notice_button), verb != NULL);
    if (verb != NULL) {
        gtk_button_set_label(self->notice_button, verb);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(self->notice_button), action);
    }
}

void oqc_work_view_update(OqcWorkView *self)
{
    const OqcStage before = self->stage;
    const OqcStage stage = self->stage = find_stage(self);
    const gboolean lot_card =
        stage == OQC_STAGE_HOLD || stage == OQC_STAGE_SUSPENDED || stage == OQC_STAGE_ENDED;
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    OqcOffer offer = {0};

    if (stage != before && root != NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
        gtk_root_set_focus(root, NULL);
    if (stage >= OQC_STAGE_SEEN_TWICE && stage <= OQC_STAGE_NEXT)
        offer = (OqcOffer){.scan_field = GTK_EDITABLE(self->serial), .scan_only = TRUE};
    if (self->last_pass != NULL && stage >= OQC_STAGE_SEEN_TWICE)
        offer.labels[OQC_CONTROL_BACK] = _("Mistake");
    show_stage(self, &offer);
    show_notice(self);
    gtk_widget_set_visible(GTK_WIDGET(self->lot_card), lot_card);
    gtk_widget_set_visible(self->prompt, !lot_card);
    gtk_widget_set_visible(self->serial, offer.scan_field != NULL);
    oqc_widget_set_class(self->unit_card, "small", lot_card);
    gtk_widget_set_vexpand(GTK_WIDGET(self->unit_card), !lot_card);
    gtk_stack_set_visible_child_name(self->pages, stage == OQC_STAGE_UNIT   ? "unit"
                                                  : stage == OQC_STAGE_ROOM ? "room"
                                                                            : "between");
    oqc_work_view_enable_actions(self);
    if (stage != OQC_STAGE_UNIT)
        oqc_controls_offer(self->controls, &offer);
    if (stage == before)
        return;
    oqc_controls_pause(self->controls);
    /* A serial that is kept for another try is selected, so that a scan replaces it. */
    if (offer.scan_field != NULL && gtk_widget_get_mapped(self->serial))
        gtk_widget_grab_focus(self->serial);
    if (stage == OQC_STAGE_ENDED)
        gtk_widget_activate_action(GTK_WIDGET(self), "win.back-up", NULL);
}
