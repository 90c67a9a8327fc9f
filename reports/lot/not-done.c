#include "reports/lot/not-done.h"

#include "db/records/notice.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"

#include <glib/gi18n-lib.h>

static void clear_item(gpointer data)
{
    g_free(((OqcNotDone *)data)->text);
}

/* Takes the text. */
static void add(GArray *items, const char *kind, const char *subject, const char *title, char *text)
{
    g_array_append_vals(items, &(OqcNotDone){kind, g_intern_string(subject), title, text}, 1);
}

/* The last word of a fixture's identity names its board. */
static void add_benches(GArray *items, const OqcReport *report)
{
    for (guint i = 0; i < report->instruments->len; i++) {
        const OqcReportInstrument *each =
            &g_array_index(report->instruments, OqcReportInstrument, i);

        if (g_str_equal(each->kind, "fixture") && g_str_has_suffix(each->identity, " starter")) {
            add(items, "partial-bench", "starter", _("Bench"),
                g_strdup(_("The starter bench: stock parts and one fixed 3.3 V supply. A current "
                           "sensor is uncalibrated unless it is given a date, and its shunt is as "
                           "stated in the settings.")));
            return;
        }
    }
}

/* A unit that has failed is spared the rest, and that hides nothing. */
static void add_steps(GArray *items, const OqcReport *report)
{
    for (guint i = 0; i < report->checks->len; i++) {
        const OqcReportCheck *check = &g_array_index(report->checks, OqcReportCheck, i);
        const char *why = NULL;
        guint missed = 0, passed = 0;

        for (guint k = 0; k < report->recorded->attempts->len; k++) {
            const OqcAttempt *attempt = report->recorded->attempts->pdata[k];

            if (!attempt->counted || attempt->outcome != OQC_OUTCOME_PASS)
                continue;
            passed++;
            for (const OqcStep *step = attempt->steps; step < attempt->steps + attempt->n_steps;
                 step++)
                if (step->result == OQC_STEP_NOT_CHECKED && g_str_equal(step->name, check->name) &&
                    missed++ == 0)
                    why = step->detail;
        }

        const gboolean never = check->units[OQC_STEP_PASSED] + check->units[OQC_STEP_FAILED] == 0;
        if (!never && missed == 0)
            continue;

        GString *text = g_string_new(check->title);
        why = why != NULL ? why : check->why_not;
        if (!never)
            g_string_append_printf(text, _(" (%u of %d)"), missed, (int)passed);
        if (why != NULL)
            g_string_append_printf(text, _(": %s"), oqc_label(OQC_LABEL_STEP_DETAIL, why));
        add(items, "not-checked", check->name, _("Not checked"), g_string_free(text, FALSE));
    }
}

static void add_room(GArray *items, const OqcReport *report)
{
    if (report->room == NULL && report->standing.units > 0)
        add(items, "room-not-checked", NULL, _("Not checked"),
            g_strdup(_("The room’s temperature and humidity")));
    for (guint i = 0; i < report->recorded->events->len; i++) {
        const OqcLotEvent *event = report->recorded->events->pdata[i];
        g_autofree char *room = oqc_wording_room(event);

        if (event->type == OQC_EVENT_ROOM_CHECK && event->reason != NULL)
            add(items, "room-waiver", NULL, _("Waived"),
                g_strdup_printf(_("The room’s limits, at %s, by %s: %s"), room,
                                oqc_wording_actor(&event->record), event->reason));
    }
}

static void add_accepted_gaps(GArray *items, const OqcReport *report)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        const OqcAttempt *attempt = report->recorded->attempts->pdata[i];

        if (attempt->counted && attempt->gaps_accepted != NULL &&
            g_hash_table_add(seen, (gpointer)attempt->gaps_accepted))
            add(items, "gaps-waiver", NULL, _("Waived"),
                /* Translators: a name, a date and a reason. */
                g_strdup_printf(_("What the bench cannot check, by %s"), attempt->gaps_accepted));
    }
}

static void add_calibrations(GArray *items, const OqcReport *report)
{
    for (guint i = 0; i < report->instruments->len; i++) {
        const OqcReportInstrument *each =
            &g_array_index(report->instruments, OqcReportInstrument, i);

        if (each->overdue)
            add(items, "calibration-waiver", NULL, _("Waived"),
                g_strdup_printf(_("The overdue calibration of %s"), each->identity));
    }
}

static void add_marks(GArray *items, const OqcReport *report)
{
    g_autoptr(GPtrArray) codes = g_ptr_array_new();
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        const OqcAttempt *attempt = report->recorded->attempts->pdata[i];

        for (guint k = 0; attempt->counted && k < attempt->n_steps; k++) {
            g_auto(GStrv) marks = oqc_wording_allowed_marks(&attempt->steps[k]);

            for (char **mark = marks; marks != NULL && *mark != NULL; mark++) {
                gpointer code = (gpointer)g_intern_string(*mark);
                const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, code));

                if (g_hash_table_insert(counts, code, GUINT_TO_POINTER(count + 1)))
                    g_ptr_array_add(codes, code);
            }
        }
    }
    for (guint i = 0; i < codes->len; i++)
        add(items, "allowed-mark", codes->pdata[i], _("Allowed marks"),
            g_strdup_printf(_("%s, within limits: %u"),
                            oqc_label(OQC_LABEL_DEFECT, codes->pdata[i]),
                            GPOINTER_TO_UINT(g_hash_table_lookup(counts, codes->pdata[i]))));
}

static void add_gaps(GArray *items, const OqcReport *report)
{
    for (guint i = 0; i < report->standing.n_classes; i++) {
        const OqcClassStanding *class = &report->standing.classes[i];

        if (class->result == OQC_LOT_ACCEPTED && class->count > class->ac)
            add(items, "reduced-gap", class->name, _("Above Ac"),
                g_strdup_printf(_("%s: %d found, between Ac %d and Re %d. Reduced inspection "
                                  "allows that, and ends with it."),
                                oqc_label(OQC_LABEL_CLASS, class->name), class->count, class->ac,
                                class->re));
    }
}

/* Many plants number each lot's units from 1, so this alone makes no doubt. */
static void add_earlier_failures(GArray *items, const OqcReport *report)
{
    for (guint i = 0; i < report->earlier_failures->len; i++) {
        const OqcNotice *notice = report->earlier_failures->pdata[i];

        add(items, "failed-elsewhere", notice->defect, _("Failed before"),
            g_strdup_printf(_("Serial %s, in lot %s: %s"), notice->serial, notice->lot_name,
                            oqc_label(OQC_LABEL_DEFECT, notice->defect)));
    }
}

GArray *oqc_not_done_list(const OqcReport *report)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(OqcNotDone));

    g_array_set_clear_func(items, clear_item);
    add_benches(items, report);
    add_steps(items, report);
    add_room(items, report);
    add_accepted_gaps(items, report);
    add_calibrations(items, report);
    add_marks(items, report);
    add_gaps(items, report);
    add_earlier_failures(items, report);
    if (report->voided > 0)
        add(items, "voided", NULL, _("Voided"),
            g_strdup_printf(_("Results that no longer count: %u"), report->voided));
    return items;
}
