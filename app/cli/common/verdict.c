#include "app/cli/common/verdict.h"

#include "reports/common/labels.h"
#include "reports/lot/json.h"
#include "reports/lot/wording.h"

static gboolean is_first_of_its_code(const OqcAttempt *attempt, guint index)
{
    for (guint i = 0; i < index; i++)
        if (g_str_equal(attempt->defects[i].code, attempt->defects[index].code))
            return FALSE;
    return TRUE;
}

/* What an unfinished attempt had found is on record, but it is no verdict on the unit. */
static guint count_defects(const OqcAttempt *attempt)
{
    return attempt->outcome == OQC_OUTCOME_FAIL ? attempt->n_defects : 0;
}

static void print_json(const OqcAttempt *attempt, gboolean simulated)
{
    g_autoptr(JsonObject) object = json_object_new();
    JsonArray *codes = json_array_new();
    JsonArray *findings = json_array_new();

    for (guint i = 0; i < count_defects(attempt); i++) {
        const OqcDefect *defect = &attempt->defects[i];
        JsonObject *finding = oqc_json_append_object(findings);

        if (is_first_of_its_code(attempt, i))
            json_array_add_string_element(codes, defect->code);
        json_object_set_string_member(finding, "defect", defect->code);
        json_object_set_string_member(finding, "class", defect->class_name);
        json_object_set_string_member(finding, "step", defect->step);
        oqc_json_set_index(finding, "row", defect->row);
        oqc_json_set_index(finding, "column", defect->column);
    }
    json_object_set_string_member(object, "serial", attempt->serial);
    json_object_set_string_member(object, "verdict", oqc_outcome_code(attempt->outcome));
    json_object_set_array_member(object, "defects", codes);
    json_object_set_array_member(object, "findings", findings);

    JsonArray *suspicions = json_array_new();
    for (guint i = 0; i < attempt->n_suspicions; i++)
        json_array_add_string_element(suspicions, attempt->suspicions[i].code);
    json_object_set_array_member(object, "suspicions", suspicions);
    oqc_json_set_index(object, "position", attempt->position > 0 ? attempt->position : -1);
    json_object_set_string_member(object, "pocket", attempt->pocket);
    json_object_set_string_member(object, "error", attempt->error);
    json_object_set_string_member(object, "attempt", attempt->record.id);
    json_object_set_boolean_member(object, "simulated", simulated);
    oqc_cli_print_object(object);
}

static void print_text(const OqcAttempt *attempt)
{
    g_autofree char *word = g_ascii_strup(oqc_outcome_code(attempt->outcome), -1);
    g_autofree char *defects = oqc_wording_defects(attempt, "; ");
    g_autoptr(GString) line = g_string_new(NULL);

    if (attempt->position > 0)
        g_string_append_printf(line, "%4d  %-11s ", attempt->position,
                               attempt->pocket != NULL ? attempt->pocket : "");
    if (attempt->serial != NULL)
        g_string_append_printf(line, "%s  ", attempt->serial);
    g_string_append_printf(line, "%s%s%s", word, *defects != '\0' ? "  " : "", defects);
    for (guint i = 0; i < attempt->n_suspicions; i++)
        g_string_append_printf(line, "  [in doubt: %s]",
                               oqc_label(OQC_LABEL_DEFECT, attempt->suspicions[i].code));
    oqc_cli_print("%s\n", line->str);
}

void oqc_cli_print_verdict(const OqcCli *cli, const OqcVerdict *verdict)
{
    if (oqc_cli_flag(cli, "json"))
        print_json(verdict->attempt, oqc_cli_flag(cli, "sim"));
    else
        print_text(verdict->attempt);
}

char *oqc_cli_describe_counts(const OqcLot *lot, const OqcSampleCount *counts)
{
    const OqcLotStanding *standing = &counts->standing;
    GString *text = g_string_new(oqc_lot_state_code(standing->state));

    g_string_append_printf(text, ": %d of %d units", standing->units,
                           MAX(counts->required, standing->units));
    for (guint i = 0; !oqc_lot_is_sort(lot) && i < standing->n_classes; i++) {
        const OqcClassStanding *class = &standing->classes[i];
        g_autofree char *ac = oqc_wording_ac(class->ac);

        g_string_append_printf(text, "; %s %d (Ac %s, Re %d)", class->name, class->count, ac,
                               class->re);
    }
    if (counts->doubts > 0)
        g_string_append_printf(text, "; doubts %d", counts->doubts);
    if (oqc_lot_is_sort(lot) && counts->remaining == 0)
        g_string_append_printf(text, "; %d of %d released", counts->released, lot->size);
    return g_string_free(text, FALSE);
}
