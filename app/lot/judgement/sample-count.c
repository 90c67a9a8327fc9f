#include "app/lot/judgement/sample-count.h"

#include "db/records/attempt.h"

/* A failed unit, with its number of defects in each class. */
typedef struct {
    int position;
    int defects[OQC_LOT_MAX_CLASSES];
} Failure;

typedef struct {
    OqcCounting counting;
    const GArray *positions;
    GArray *failures;
    OqcPlan plans[OQC_LOT_MAX_CLASSES];
    gboolean settled[OQC_LOT_MAX_CLASSES]; /* decided on a complete sample */
    OqcLotStanding standing;
} Count;

OqcPlan oqc_lot_class_plan(const OqcLot *lot, guint class_index)
{
    const OqcLotClass *class = &lot->classes[class_index];
    OqcPlan plan = {.letter = class->letter != NULL ? class->letter[0] : '\0'};

    for (guint i = 0; i < lot->n_stages && plan.n_stages < OQC_PLAN_MAX_STAGES; i++) {
        const OqcLotStage *stage = &lot->stages[i];

        if (g_str_equal(stage->class_name, class->name))
            plan.stages[plan.n_stages++] = (OqcPlanStage){stage->n, stage->ac, stage->re};
    }
    plan.sampling = plan.n_stages == 1   ? OQC_SAMPLING_SINGLE
                    : plan.n_stages == 2 ? OQC_SAMPLING_DOUBLE
                                         : OQC_SAMPLING_MULTIPLE;
    plan.whole_lot = plan.stages[0].n >= lot->size;
    return plan;
}

/* A failure that names no class counts in the worst, so that it can never count in none. */
static Failure classify(const OqcLot *lot, const OqcAttempt *attempt)
{
    Failure failure = {attempt->position, {attempt->n_defects == 0}};

    for (guint i = 0; i < attempt->n_defects; i++) {
        guint class = lot->n_classes - 1;

        while (class > 0 &&
               g_strcmp0(lot->classes[class].name, attempt->defects[i].class_name) != 0)
            class --;
        failure.defects[class]++;
    }
    return failure;
}

static int judged_up_to(const GArray *positions, int last)
{
    guint low = 0;
    guint high = positions->len;

    while (low < high) {
        const guint middle = (low + high) / 2;

        if (g_array_index(positions, int, middle) <= last)
            low = middle + 1;
        else
            high = middle;
    }
    return (int)low;
}

/* Whether a worse class has the unit in its sample, or with `or_may_be` could still come to. */
static gboolean is_claimed(const Count *count, const Failure *failure, guint class,
                           gboolean or_may_be)
{
    for (guint worse = 0; worse < class; worse++) {
        const int reach = or_may_be && !count->settled[worse] ? oqc_plan_total(&count->plans[worse])
                                                              : count->standing.classes[worse].n;

        if (failure->defects[worse] > 0 && failure->position <= reach)
            return TRUE;
    }
    return FALSE;
}

static int count_class(const Count *count, guint class, gboolean only_certain)
{
    int total = 0;

    for (guint i = 0; i < count->failures->len; i++) {
        const Failure *failure = &g_array_index(count->failures, Failure, i);

        if (failure->position > count->standing.classes[class].n || failure->defects[class] == 0)
            continue;
        if (count->counting == OQC_COUNTING_DEFECTS)
            total += failure->defects[class];
        else
            total += !is_claimed(count, failure, class, only_certain);
    }
    return total;
}

/* Takes the class through the stages that are complete within the first `drawn` positions. The
 * worse classes must have been through this. */
static void judge_class(Count *count, guint class, int drawn)
{
    const OqcPlan *plan = &count->plans[class];
    OqcClassStanding *standing = &count->standing.classes[class];

    *standing = (OqcClassStanding){standing->name, standing->severity};
    for (guint i = 0; i < plan->n_stages && standing->result == OQC_LOT_OPEN; i++) {
        standing->stage++;
        standing->n += plan->stages[i].n;
        standing->ac = plan->stages[i].ac;
        standing->re = plan->stages[i].re;
        standing->inspected = judged_up_to(count->positions, standing->n);
        standing->count = count_class(count, class, FALSE);
        if (standing->inspected < standing->n || standing->n > drawn) {
            if (count_class(count, class, TRUE) >= standing->re)
                standing->result = OQC_LOT_REJECTED;
            return;
        }
        if (standing->count >= standing->re)
            standing->result = OQC_LOT_REJECTED;
        else if (standing->count <= standing->ac || i + 1 == plan->n_stages)
            standing->result = OQC_LOT_ACCEPTED;
    }
    count->settled[class] = standing->result != OQC_LOT_OPEN;
}

/* Returns how many units the classes that are not settled need. */
static int judge_classes(Count *count, int drawn)
{
    int needed = 0;

    for (guint i = 0; i < count->standing.n_classes; i++) {
        judge_class(count, i, drawn);
        if (!count->settled[i])
            needed = MAX(needed, count->standing.classes[i].n);
    }
    return needed;
}

OqcSampleCount oqc_sample_count(const OqcLot *lot, OqcCounting counting, const GArray *positions,
                                const GPtrArray *failures)
{
    g_autoptr(GArray) classified = g_array_sized_new(FALSE, FALSE, sizeof(Failure), failures->len);
    Count count = {counting, positions, classified};
    OqcSampleCount counts = {0};

    count.standing = (OqcLotStanding){OQC_LOT_OPEN, (int)positions->len, (int)failures->len,
                                      .n_classes = lot->n_classes};
    for (guint i = 0; i < lot->n_classes; i++) {
        count.plans[i] = oqc_lot_class_plan(lot, i);
        count.standing.classes[i].name = g_intern_string(lot->classes[i].name);
        count.standing.classes[i].severity = g_intern_string(lot->classes[i].severity);
    }
    for (guint i = 0; i < failures->len; i++) {
        const Failure failure = classify(lot, failures->pdata[i]);

        g_array_append_val(classified, failure);
    }
    /* A further sample is called for only when the last is complete, so that the operator makes
     * one walk through the boxes for each. */
    for (int needed = judge_classes(&count, 0);
         needed > counts.required && counts.remaining == 0;) {
        counts.round++;
        counts.required = needed;
        counts.remaining = needed - judged_up_to(positions, needed);
        needed = judge_classes(&count, needed);
    }
    counts.standing = count.standing;

    gboolean accepted = lot->n_classes > 0;

    for (guint i = 0; i < lot->n_classes; i++) {
        counts.rejection_certain |= count.standing.classes[i].result == OQC_LOT_REJECTED;
        accepted &= count.standing.classes[i].result == OQC_LOT_ACCEPTED;
    }
    if (counts.remaining == 0)
        counts.standing.state = accepted ? OQC_LOT_ACCEPTED : OQC_LOT_REJECTED;
    return counts;
}

gboolean oqc_lot_is_sort(const OqcLot *lot)
{
    for (guint i = 0; i < lot->n_stages; i++)
        if (lot->stages[i].n < lot->size || lot->stages[i].ac < lot->size)
            return FALSE;
    return lot->resubmits != NULL;
}
