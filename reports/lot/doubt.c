#include "reports/lot/doubt.h"

#include "db/format/name.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *code;
    const char *cause;
} kinds[] = {
    [OQC_DOUBT_BEYOND_SAMPLE] = {"beyond-sample", N_("Found beyond the sample of its class")},
    [OQC_DOUBT_OVERRULED] = {"overruled", N_("Found by the station, overruled by the operator")},
    [OQC_DOUBT_RETRACTED] = {"retracted", N_("Confirmed by the operator, then taken back")},
    [OQC_DOUBT_FAILED_RETEST] = {"failed-retest", N_("Found in a test that does not count")},
    [OQC_DOUBT_SECOND_RESULT] = {"second-result", N_("Found in a second result for this position")},
    [OQC_DOUBT_SUSPICION] = {"suspicion", N_("Suspected when the attempt was cut short")},
    [OQC_DOUBT_SWAPPED] = {"swapped",
                           N_("Swapped for another unit after an attempt was cut short")},
    [OQC_DOUBT_FAILED_BEFORE] = {"failed-before", N_("It failed in an earlier lot")},
    [OQC_DOUBT_UNFIT] = {"before-stress", N_("Found in a unit taken for a reliability test")},
    [OQC_DOUBT_RELIABILITY] = {"reliability", N_("Found after a reliability test")},
    [OQC_DOUBT_MISTAKEN] = {"passed-by-mistake", N_("Passed by mistake, says the operator")},
    [OQC_DOUBT_CORRECTED] = {"corrected", N_("Corrected after it had failed its earlier plan")},
    [OQC_DOUBT_DISCONTINUED] = {"discontinued", N_("Finished while the product was discontinued")},
    [OQC_DOUBT_HELD_BY_QA] = {"held-by-qa", N_("Held by QA")},
};

static void clear_doubt(gpointer data)
{
    OqcDoubt *doubt = data;

    g_free(doubt->unit);
    g_free(doubt->serial);
    g_free(doubt->note);
}

GArray *oqc_doubts_new(void)
{
    GArray *doubts = g_array_new(FALSE, FALSE, sizeof(OqcDoubt));

    g_array_set_clear_func(doubts, clear_doubt);
    return doubts;
}

/* No name's key has a space in it. */
char *oqc_doubt_unit_key(const OqcAttempt *attempt)
{
    return attempt->serial != NULL ? oqc_name_key(attempt->serial)
                                   : g_strdup_printf("unit %d", attempt->position);
}

const char *oqc_doubt_code(OqcDoubtKind kind)
{
    return kinds[kind].code;
}

char *oqc_doubt_describe_unit(const OqcDoubt *doubt)
{
    if (doubt->unit == NULL)
        return g_strdup(_("The whole lot"));
    return oqc_label_unit(doubt->position, doubt->serial);
}

char *oqc_doubt_describe_finding(const OqcDoubt *doubt)
{
    g_autofree char *place = oqc_label_place(doubt->row, doubt->column);

    return g_strjoin(" · ", oqc_label(OQC_LABEL_DEFECT, doubt->defect),
                     *place != '\0' ? place : NULL, NULL);
}

char *oqc_doubt_describe_cause(const OqcDoubt *doubt)
{
    return g_strjoin(" · ", _(kinds[doubt->kind].cause), doubt->note, NULL);
}

char *oqc_doubt_describe(const OqcDoubt *doubt)
{
    g_autofree char *unit = oqc_doubt_describe_unit(doubt);
    g_autofree char *finding = oqc_doubt_describe_finding(doubt);
    g_autofree char *cause = oqc_doubt_describe_cause(doubt);

    return *finding != '\0' ? g_strjoin(" · ", unit, finding, cause, NULL)
                            : g_strjoin(" · ", unit, cause, NULL);
}
