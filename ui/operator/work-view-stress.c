/* The lot's screen while it serves a reliability test: the readings, and the chamber between. */
#include <glib/gi18n.h>

#include "app/lot/reliability/tests.h"
#include "reports/common/labels.h"
#include "ui/operator/common/sound.h"
#include "ui/operator/work-view-private.h"
#include "ui/qa/reliability/stress-actions.h"
#include "ui/widgets/helpers.h"

/* The unit that was scanned, or else the next. NULL while none may be read. */
static const OqcStressedUnit *get_unit(const OqcWorkView *self)
{
    return self->label.serial != NULL
               ? oqc_stress_test_find_unit(self->stress, self->label.serial, NULL)
               : oqc_stress_test_next_unit(self->stress);
}

void oqc_work_view_show_stress(OqcWorkView *self, OqcOffer *offer)
{
    const OqcStressTest *test = self->stress;
    const OqcStressedUnit *unit = get_unit(self);
    const char **pass = &offer->labels[OQC_CONTROL_PASS];
    g_autofree char *stage = oqc_stress_describe_stage(test);
    g_autofree char *name =
        unit != NULL ? oqc_stress_describe_unit(unit->position, unit->serial) : NULL;
    const gboolean held = self->progress.counts.standing.state == OQC_LOT_HELD;

    oqc_label_show(self->heading, oqc_label(OQC_LABEL_STRESS, test->start->stress.code));
    oqc_label_show(self->pick, unit != NULL                      ? name
                               : test->stage == OQC_STRESS_ENDED ? stage
                                                                 : NULL);
    oqc_label_show(self->instruction, test->stage != OQC_STRESS_ENDED ? stage
                                      : held
                                          ? _("The lot is held. Tell QA. These units never ship.")
                                          : _("These units never ship."));
    if (unit != NULL) {
        *pass = _("Start");
        offer->scan_field = unit->serial != NULL ? GTK_EDITABLE(self->serial) : NULL;
        offer->scan_only = TRUE;
    } else if (test->stage == OQC_STRESS_TO_CHAMBER || test->stage == OQC_STRESS_TIME_IS_UP) {
        *pass = test->in == NULL ? _("Into the Chamber…") : _("Out of the Chamber…");
    } else if (test->stage == OQC_STRESS_ENDED) {
        *pass = _("Next Lot");
    } else {
        *pass = _("Check Again");
        offer->labels[OQC_CONTROL_FAIL] =
            test->stage == OQC_STRESS_IN_CHAMBER ? _("Out of the Chamber…") : NULL;
    }
}

gboolean oqc_work_view_take_stress_label(OqcWorkView *self)
{
    OqcDb *db = oqc_context_get_db(self->context);
    g_autofree char *raw = oqc_editable_dup_text(self->serial);
    g_autoptr(GError) error = NULL;

    oqc_work_view_forget_label(self);
    if (!oqc_unit_label_take(db, oqc_sample_get_lot(self->sample), raw, &self->label, &error) ||
        (self->label.serial != NULL &&
         oqc_stress_test_find_unit(self->stress, self->label.serial, &error) == NULL)) {
        oqc_work_view_forget_label(self);
        self->label_problem = g_strdup(error->message);
        oqc_sound_play(OQC_SOUND_ERROR);
    }
    gtk_widget_hide(GTK_WIDGET(self->unit_card));
    oqc_controls_release(self->controls);
    oqc_work_view_update(self);
    return error == NULL;
}

static void read_unit(OqcWorkView *self, const OqcStressedUnit *unit)
{
    g_autofree char *name = oqc_stress_describe_unit(unit->position, unit->serial);

    oqc_runner_read_stressed(self->runner, self->sample, self->stress->start->stress.test,
                             unit->position);
    oqc_work_view_begin_unit(self, name, OQC_CONTROL_START);
}

void oqc_work_view_command_stress(OqcWorkView *self, gboolean ahead)
{
    const OqcStressStage stage = self->stress->stage;

    if (ahead && *gtk_editable_get_text(GTK_EDITABLE(self->serial)) != '\0' &&
        !oqc_work_view_take_stress_label(self))
        return;
    if (ahead && get_unit(self) != NULL)
        read_unit(self, get_unit(self));
    else if (ahead && stage == OQC_STRESS_TO_CHAMBER)
        oqc_stress_ask_move(self->context, self, self->stress, OQC_EVENT_CHAMBER_IN);
    else if (stage == (ahead ? OQC_STRESS_TIME_IS_UP : OQC_STRESS_IN_CHAMBER))
        oqc_stress_ask_move(self->context, self, self->stress, OQC_EVENT_CHAMBER_OUT);
    else if (ahead && stage == OQC_STRESS_ENDED)
        gtk_widget_activate_action(GTK_WIDGET(self), "lot.leave", NULL);
    else if (ahead)
        oqc_work_view_refresh(self);
}
