#include "tests/model/witness.h"

#include "app/lot/export.h"
#include "db/format/name.h"

void witness_free(gpointer witness)
{
    g_array_unref(((Witness *)witness)->sightings);
    oqc_sample_unref(((Witness *)witness)->sample);
    g_free(witness);
}

char *witness_serial(const Witness *witness, int unit)
{
    return witness->serialised ? g_strdup_printf("%s-u%d", witness->name, unit) : NULL;
}

static Sighting *sighting_at(const Witness *witness, guint index)
{
    return &g_array_index(witness->sightings, Sighting, index);
}

void witness_withdraw(Witness *witness, const char *attempt)
{
    for (guint i = witness->sightings->len; i-- > 0;)
        if (g_str_equal(sighting_at(witness, i)->attempt, attempt))
            g_array_remove_index(witness->sightings, i);
}

void witness_release(Witness *witness)
{
    witness->held_by_qa = FALSE;
    for (guint i = 0; i < witness->sightings->len; i++)
        sighting_at(witness, i)->answered = TRUE;
}

/* Whether the report tells the operator to take that attempt's unit out. */
static gboolean is_pulled(const OqcReport *report, const char *id)
{
    const GPtrArray *attempts = report->recorded->attempts;
    const OqcAttempt *seen = NULL;

    for (guint i = 0; i < attempts->len; i++)
        if (g_str_equal(((const OqcAttempt *)attempts->pdata[i])->record.id, id))
            seen = attempts->pdata[i];
    for (guint i = 0; seen != NULL && i < attempts->len; i++) {
        const OqcAttempt *other = attempts->pdata[i];
        const gboolean same = seen->serial != NULL ? oqc_name_equal(seen->serial, other->serial)
                                                   : seen->position == other->position;

        if (same && other->counted && other->outcome == OQC_OUTCOME_FAIL)
            return TRUE;
    }
    return seen != NULL && oqc_report_get_doubts(report, seen) != NULL;
}

static const char *check_shipment(const Witness *witness, const OqcReport *report)
{
    guint major = 0, minor = 0, answered = 0; /* sets of units */

    for (guint i = 0; i < witness->sightings->len; i++) {
        const Sighting *sighting = sighting_at(witness, i);

        if (!is_pulled(report, sighting->attempt))
            return "a unit that was seen to be defective ships";
        *(sighting->major ? &major : &minor) |= 1U << sighting->unit;
        answered |= (guint)sighting->answered << sighting->unit;
    }

    const gboolean reaches_re =
        __builtin_popcount(major) >= report->standing.classes[0].re ||
        __builtin_popcount(minor & ~major) >= report->standing.classes[1].re;

    if (report->release.released > witness->size - __builtin_popcount(major | minor) ||
        report->release.released != witness->size - report->release.pulled)
        return "its quantities do not add up";
    if (witness->scrapped)
        return "it was scrapped, and ships";
    if (report->standing.state == OQC_LOT_REJECTED)
        return NULL;
    if (witness->held_by_qa)
        return "QA held it, and it ships";
    return reaches_re && answered != (major | minor) ? "it ships with Re defects known" : NULL;
}

char *witness_check(const Witness *witness, OqcDb *db, int *released)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcReport) report = oqc_export_read_report(db, witness->id, &error);
    const char *problem = NULL;

    *released = report != NULL ? report->release.released : 0;
    if (report == NULL && !g_error_matches(error, OQC_DB_ERROR, OQC_DB_ERROR_NOT_FOUND))
        problem = error->message;
    if (*released > 0) {
        const OqcLotEvent *disposition = report->recorded->summary->disposition;
        const gboolean conceded =
            disposition != NULL && g_str_equal(disposition->disposition, "concession");

        problem = report->standing.state == OQC_LOT_ACCEPTED || conceded
                      ? check_shipment(witness, report)
                      : "it ships without being accepted";
    }
    return problem != NULL ? g_strdup_printf("lot %s: %s", witness->name, problem) : NULL;
}
