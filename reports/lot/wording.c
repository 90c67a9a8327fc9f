#include "reports/lot/wording.h"

#include "reports/common/labels.h"
#include "reports/lot/stress-test.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void append_part(GString *text, const char *part)
{
    if (part != NULL && *part != '\0')
        g_string_append_printf(text, "%s%s", text->len > 0 ? " · " : "", part);
}

const char *oqc_wording_actor(const OqcRecord *record)
{
    return record->actor != NULL ? record->actor : _("the station");
}

char *oqc_wording_unit(const OqcAttempt *attempt)
{
    return oqc_label_unit(attempt->position, attempt->serial);
}

char *oqc_wording_verdict(const OqcAttempt *attempt)
{
    GString *text = g_string_new(oqc_label(OQC_LABEL_OUTCOME, oqc_outcome_code(attempt->outcome)));

    for (guint i = 0; i < attempt->n_defects; i++)
        append_part(text, oqc_label(OQC_LABEL_DEFECT, attempt->defects[i].code));
    return g_string_free(text, FALSE);
}

char *oqc_wording_defects(const OqcAttempt *attempt, const char *separator)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; attempt->outcome == OQC_OUTCOME_FAIL && i < attempt->n_defects; i++) {
        const OqcDefect *defect = &attempt->defects[i];
        g_autofree char *place = oqc_label_place(defect->row, defect->column);

        g_string_append_printf(text, "%s%s", i > 0 ? separator : "",
                               oqc_label(OQC_LABEL_DEFECT, defect->code));
        if (*place != '\0')
            g_string_append_printf(text, " (%s)", place);
    }
    return g_string_free(text, FALSE);
}

char *oqc_wording_reading(const OqcReading *reading)
{
    if (reading != NULL && oqc_report_is_overload(reading))
        return g_strdup(_("Overload"));
    return reading != NULL ? oqc_label_quantity(reading->value, reading->unit) : g_strdup("–");
}

char *oqc_wording_defect_details(const OqcDefect *defect)
{
    g_autofree char *place = oqc_label_place(defect->row, defect->column);
    g_autofree char *size =
        g_strdup_printf("%.3g × %.3g\u00a0mm", defect->length * 1000, defect->width * 1000);
    GString *text = g_string_new(place);

    append_part(text, defect->length >= 0 && defect->length + defect->width > 0 ? size : NULL);
    append_part(text, defect->note);
    return g_string_free(text, FALSE);
}

char *oqc_wording_photo(const OqcPhoto *photo)
{
    g_autofree char *place = oqc_label_place(photo->row, photo->column);
    GString *text = g_string_new(oqc_label(OQC_LABEL_DEFECT, photo->code));

    append_part(text, *place != '\0' ? place : NULL);
    return g_string_free(text, FALSE);
}

GStrv oqc_wording_allowed_marks(const OqcStep *step)
{
    static const char marks[] = "allowed: ";

    return step->detail != NULL && g_str_has_prefix(step->detail, marks)
               ? g_strsplit(step->detail + sizeof marks - 1, "+", -1)
               : NULL;
}

char *oqc_wording_step_detail(const OqcStep *step)
{
    g_auto(GStrv) codes = oqc_wording_allowed_marks(step);

    if (step->detail == NULL)
        return NULL;
    if (codes == NULL)
        return g_strdup(oqc_label(OQC_LABEL_STEP_DETAIL, step->detail));

    g_autoptr(GString) names = g_string_new(NULL);

    for (GStrv code = codes; *code != NULL; code++)
        append_part(names, oqc_label(OQC_LABEL_DEFECT, *code));
    return g_strdup_printf(_("within limits: %s"), names->str);
}

char *oqc_wording_event(const OqcLotEvent *event)
{
    const char *type = oqc_label(OQC_LABEL_EVENT, oqc_lot_event_code(event->type));
    const char *result = NULL;

    if (event->type == OQC_EVENT_DECISION || event->type == OQC_EVENT_STOP)
        result = oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(event->standing.state));
    else if (event->type == OQC_EVENT_DISPOSITION)
        result = oqc_label(OQC_LABEL_DISPOSITION, event->disposition);
    /* Translators: an event and its result, as in "Decided: Accepted". */
    return result != NULL ? g_strdup_printf(C_("event", "%s: %s"), type, result) : g_strdup(type);
}

char *oqc_wording_reliability(const OqcReport *report)
{
    g_autoptr(GPtrArray) cited = oqc_report_list_cited_tests(report);

    if (cited->len == 0)
        return report->reliability != NULL ? g_strdup(_("No test of this product is on record."))
                                           : NULL;

    GString *text = g_string_new(NULL);
    for (guint i = 0; i < cited->len; i++) {
        g_autofree char *line = oqc_stress_cite(cited->pdata[i]);

        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", line);
    }
    return g_string_free(text, FALSE);
}

char *oqc_wording_setup(const OqcLot *lot)
{
    return g_strjoin(" · ", oqc_label(OQC_LABEL_BUS, lot->bus),
                     oqc_label(OQC_LABEL_SUPPLY, lot->supply), NULL);
}

char *oqc_wording_severities(const OqcLot *lot)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < lot->n_classes; i++)
        if (lot->classes[i].why != NULL && g_strcmp0(lot->classes[i].severity, "normal") != 0)
            g_string_append_printf(text, "%s%s · %s", text->len > 0 ? "\n" : "",
                                   oqc_label(OQC_LABEL_CLASS, lot->classes[i].name),
                                   lot->classes[i].why);
    return g_string_free(text, FALSE);
}

const char *oqc_wording_class_result(const OqcClassStanding *standing, OqcLotState lot_state)
{
    if (standing->result == OQC_LOT_OPEN)
        return _("Undecided");
    return oqc_label(OQC_LABEL_STATE,
                     oqc_lot_state_code(lot_state == OQC_LOT_HELD ? lot_state : standing->result));
}

char *oqc_wording_room(const OqcLotEvent *event)
{
    return g_strdup_printf(_("%.1f °C, %.0f %% relative humidity"), event->temperature,
                           event->humidity);
}

char *oqc_wording_event_details(const OqcLotEvent *event)
{
    if (event->stress.test != NULL)
        return oqc_stress_describe_step(event);

    g_autofree char *room = event->type == OQC_EVENT_ROOM_CHECK ? oqc_wording_room(event) : NULL;
    GString *text = g_string_new(room);

    append_part(text, event->reason);
    /* Those of a room check and a decision are codes. */
    append_part(text, room == NULL && event->type != OQC_EVENT_DECISION ? event->detail : NULL);
    return g_string_free(text, FALSE);
}

char *oqc_wording_void(const OqcVoid *voided)
{
    g_autofree char *time = oqc_label_time(voided->record.time);

    return g_strdup_printf(_("Voided by %s on %s: %s"), oqc_wording_actor(&voided->record), time,
                           voided->reason);
}

char *oqc_wording_aql(double aql)
{
    if (!isfinite(aql))
        return g_strdup("–");
    return g_strdup_printf("%.*f", aql < 0.0999 ? 3 : aql < 0.999 ? 2 : aql < 9.99 ? 1 : 0, aql);
}

char *oqc_wording_ac(int ac)
{
    return ac < 0 ? g_strdup("#") : g_strdup_printf("%d", ac);
}

char *oqc_wording_index(double index)
{
    if (!isfinite(index))
        return g_strdup("–");
    return index >= 100 ? g_strdup("≥\u00a0100")
                        : g_strdup_printf("%.2f", floor(100 * index) / 100);
}
