#include "reports/lot/stress-test.h"

#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>

void oqc_stress_test_free(OqcStressTest *test)
{
    if (test == NULL)
        return;
    g_clear_pointer(&test->events, g_ptr_array_unref);
    g_clear_pointer(&test->attempts, g_ptr_array_unref);
    g_clear_pointer(&test->units, g_array_unref);
    g_free(test);
}

const OqcStressedUnit *oqc_stress_test_get_unit(const OqcStressTest *test, int position)
{
    return position >= 1 && (guint)position <= test->units->len
               ? &g_array_index(test->units, OqcStressedUnit, position - 1)
               : NULL;
}

const char *oqc_stress_stage_code(OqcStressStage stage)
{
    static const char *const codes[] = {"first-readings", "to-chamber", "in-chamber",
                                        "time-is-up",     "resting",    "last-readings",
                                        "ended"};

    return codes[stage];
}

char *oqc_stress_describe_unit(int position, const char *serial)
{
    return serial != NULL ? g_strdup(serial) : g_strdup_printf(_("Test unit %d"), position);
}

char *oqc_stress_describe_conditions(const char *recorded)
{
    GString *text = g_string_new(recorded);
    /* Translators: after a number, as in "24 cycles". */
    g_autofree char *cycles = g_strconcat(" ", _("cycles"), ",", NULL);
    g_autofree char *powered = g_strconcat(", ", _("powered"), NULL);

    g_string_replace(text, " cycles,", cycles, 1);
    g_string_replace(text, ", powered", powered, 1);
    return g_string_free(text, FALSE);
}

char *oqc_stress_describe_deadline(gint64 time)
{
    return oqc_label_time(time + G_TIME_SPAN_MINUTE - 1);
}

static guint count_unread(const OqcStressTest *test)
{
    guint unread = 0;

    for (guint i = 0; i < test->units->len; i++) {
        const OqcStressedUnit *unit = &g_array_index(test->units, OqcStressedUnit, i);

        unread += unit->unfit == NULL && (test->out != NULL ? unit->after : unit->before) == NULL;
    }
    return unread;
}

char *oqc_stress_describe_stage(const OqcStressTest *test)
{
    g_autofree char *until = oqc_stress_describe_deadline(test->until);

    switch (test->stage) {
    case OQC_STRESS_FIRST_READINGS:
        return g_strdup_printf(_("Read the units before the chamber. Units left: %u."),
                               count_unread(test));
    case OQC_STRESS_TO_CHAMBER:
        return g_strdup(_("Put the units into the chamber, and record that."));
    case OQC_STRESS_IN_CHAMBER:
        return g_strdup_printf(_("The units stay in the chamber until %s."), until);
    case OQC_STRESS_TIME_IS_UP:
        return g_strdup(_("The time is up. Take the units out of the chamber, and record that."));
    case OQC_STRESS_RESTING:
        return g_strdup_printf(_("The units rest at room temperature until %s."), until);
    case OQC_STRESS_LAST_READINGS:
        return g_strdup_printf(_("The rest is over. Read the units again. Units left: %u."),
                               count_unread(test));
    default:
        return g_strdup(oqc_label(OQC_LABEL_STRESS_RESULT, test->result));
    }
}

static void append_part(GString *text, char *part)
{
    if (part != NULL && *part != '\0')
        g_string_append_printf(text, " · %s", part);
    g_free(part);
}

static void append_finding(GString *text, const OqcLotEvent *step)
{
    if (step->stress.n_units > 0)
        append_part(text, oqc_stress_describe_unit(step->stress.units[0].position,
                                                   step->stress.units[0].serial));
    append_part(text, g_strdup(oqc_label(OQC_LABEL_DEFECT, step->detail)));
}

static void append_scope(GString *text, const OqcLotEvent *step)
{
    const guint units = step->stress.n_units;

    append_part(text, g_strdup_printf(ngettext("%u unit", "%u units", units), units));
    append_part(text, oqc_stress_describe_conditions(step->detail));
}

char *oqc_stress_describe_step(const OqcLotEvent *step)
{
    GString *text = g_string_new(oqc_label(OQC_LABEL_STRESS, step->stress.code));

    if (step->type == OQC_EVENT_STRESS_START)
        append_scope(text, step);
    else if (step->type == OQC_EVENT_STRESS_END)
        append_part(text, g_strdup(oqc_label(OQC_LABEL_STRESS_RESULT, step->stress.result)));
    else if (step->stress.at != 0)
        append_part(text, oqc_label_time(step->stress.at));
    else
        append_finding(text, step);
    append_part(text, g_strdup(step->reason));
    return g_string_free(text, FALSE);
}

char *oqc_stress_cite(const OqcLotEvent *step)
{
    GString *text = g_string_new(oqc_label(OQC_LABEL_STRESS, step->stress.code));

    append_part(text, g_strdup(step->stress.result != NULL
                                   ? oqc_label(OQC_LABEL_STRESS_RESULT, step->stress.result)
                                   : _("Under way")));
    append_part(text, g_strdup_printf(_("Lot %s"), step->lot_name));
    append_part(text, oqc_label_date(step->record.time));
    if (step->type == OQC_EVENT_STRESS_FAILURE)
        append_finding(text, step);
    else
        append_scope(text, step);
    return g_string_free(text, FALSE);
}
