#include "app/lot/judgement/doubts.h"

#include "app/sequence/evidence.h"
#include "reports/common/labels.h"
#include "reports/lot/stress-test.h"

#include <string.h>

#define NO_CLASS G_MAXUINT

typedef struct {
    const OqcAttempt *failure; /* the counted one, or NULL */
    guint counted_class;       /* the worst that it counts in */
    guint doubted_class;       /* the worst of its doubts */
    gint64 judged_at;          /* the rank of its last pass or fail, or 0 */
    gboolean stressed;
} Unit;

typedef struct {
    const OqcScheme *scheme;
    OqcSampleCount *counts;
    GHashTable *units;   /* Unit, by its key */
    GHashTable *holders; /* by position, the last attempt that was meant to count there */
    GArray *doubts;
} Search;

static Unit *unit_of(const Search *search, const OqcAttempt *attempt)
{
    g_autofree char *key = oqc_doubt_unit_key(attempt);
    Unit *unit = g_hash_table_lookup(search->units, key);

    if (unit == NULL) {
        unit = g_memdup2(&(Unit){NULL, NO_CLASS, NO_CLASS}, sizeof *unit);
        g_hash_table_insert(search->units, g_steal_pointer(&key), unit);
    }
    return unit;
}

/* What is not known counts in the worst class. */
static guint class_of(const Search *search, const char *defect)
{
    return defect != NULL ? oqc_scheme_classify(search->scheme, defect) : 0;
}

static gboolean is_in_sample(const Search *search, const OqcAttempt *attempt, const char *defect)
{
    return attempt->position <= search->counts->standing.classes[class_of(search, defect)].n;
}

static void survey(const Search *search, const OqcAttempt *attempt)
{
    Unit *unit = unit_of(search, attempt);

    if (!attempt->retest)
        g_hash_table_insert(search->holders, GINT_TO_POINTER(attempt->position), (gpointer)attempt);
    if (oqc_attempt_is_judged(attempt))
        unit->judged_at = attempt->record.rank;
    if (!attempt->counted || attempt->outcome != OQC_OUTCOME_FAIL)
        return;
    unit->failure = attempt;
    for (guint i = 0; i < attempt->n_defects; i++)
        if (is_in_sample(search, attempt, attempt->defects[i].code))
            unit->counted_class =
                MIN(unit->counted_class, class_of(search, attempt->defects[i].code));
}

static gboolean has_failed_with(const Unit *unit, const char *defect)
{
    for (guint i = 0; unit->failure != NULL && i < unit->failure->n_defects; i++)
        if (g_strcmp0(unit->failure->defects[i].code, defect) == 0)
            return TRUE;
    return FALSE;
}

/* Adds nothing where the count has it already. `finding` gives all but the kind. */
static void add(const Search *search, const OqcAttempt *attempt, OqcDoubtKind kind,
                OqcSuspicion finding)
{
    const gboolean by_unit = search->scheme->counting == OQC_COUNTING_DEFECTIVES;
    const guint class = class_of(search, finding.code);
    Unit *unit = unit_of(search, attempt);
    OqcDoubt doubt = {.kind = kind, .rank = attempt->record.rank, .position = attempt->position};

    if ((by_unit && unit->counted_class <= class) ||
        (kind != OQC_DOUBT_BEYOND_SAMPLE && has_failed_with(unit, finding.code)))
        return;
    g_strlcpy(doubt.record, attempt->record.id, sizeof doubt.record);
    doubt.unit = oqc_doubt_unit_key(attempt);
    doubt.serial = g_strdup(attempt->serial);
    doubt.defect = g_intern_string(finding.code);
    doubt.class_name = g_intern_string(search->scheme->classes[class].name);
    doubt.row = finding.row;
    doubt.column = finding.column;
    doubt.note = g_strdup(finding.note);
    g_array_append_val(search->doubts, doubt);

    if (by_unit && unit->doubted_class != NO_CLASS)
        search->counts->class_doubts[unit->doubted_class]--;
    unit->doubted_class = MIN(unit->doubted_class, class);
    search->counts->class_doubts[by_unit ? unit->doubted_class : class]++;
}

/* Only a serial can show that the unit which was judged later is the same unit. */
static gboolean was_judged_later(const Search *search, const OqcAttempt *attempt)
{
    return attempt->serial != NULL && unit_of(search, attempt)->judged_at > attempt->record.rank;
}

static gboolean could_be_the_seating(const char *defect)
{
    return g_strv_contains(
        (const char *const[]){"no-display", "no-response", "under-current", NULL}, defect);
}

static void weigh_defects(const Search *search, const OqcAttempt *attempt)
{
    for (guint i = 0; i < attempt->n_defects; i++) {
        const OqcDefect *defect = &attempt->defects[i];
        const OqcSuspicion finding = {
            .code = defect->code, .row = defect->row, .column = defect->column};

        /* In format 1, an attempt that was cut short kept its defects and was no fail. */
        if (attempt->outcome != OQC_OUTCOME_FAIL) {
            if (!could_be_the_seating(defect->code) || !was_judged_later(search, attempt))
                add(search, attempt, OQC_DOUBT_SUSPICION, finding);
        } else if (!attempt->counted) {
            add(search, attempt,
                attempt->voided != NULL ? OQC_DOUBT_SECOND_RESULT : OQC_DOUBT_FAILED_RETEST,
                finding);
        } else if (!is_in_sample(search, attempt, defect->code)) {
            add(search, attempt, OQC_DOUBT_BEYOND_SAMPLE, finding);
        }
    }
}

static const OqcStep *find_step(const OqcAttempt *attempt, const char *name)
{
    for (guint i = 0; i < attempt->n_steps; i++)
        if (g_str_equal(attempt->steps[i].name, name))
            return &attempt->steps[i];
    return NULL;
}

/* Once the pass is voided and the unit has failed, the count has all there is to know. */
static void weigh_mistake(const Search *search, const OqcAttempt *attempt, const char *note)
{
    if (unit_of(search, attempt)->failure == NULL)
        add(search, attempt, OQC_DOUBT_MISTAKEN,
            (OqcSuspicion){.row = -1, .column = -1, .note = note});
}

static void weigh_suspicions(const Search *search, const OqcAttempt *attempt)
{
    static const OqcDoubtKind kinds[] = {
        [OQC_SUSPICION_UNCONFIRMED] = OQC_DOUBT_SUSPICION,
        [OQC_SUSPICION_UNPROVEN] = OQC_DOUBT_SUSPICION,
        [OQC_SUSPICION_OVERRULED] = OQC_DOUBT_OVERRULED,
        [OQC_SUSPICION_RETRACTED] = OQC_DOUBT_RETRACTED,
        [OQC_SUSPICION_FAILED_BEFORE] = OQC_DOUBT_FAILED_BEFORE,
    };
    const OqcStep *signature = find_step(attempt, OQC_STEP_SIGNATURE);

    for (guint i = 0; i < attempt->n_suspicions; i++) {
        const OqcSuspicion *suspicion = &attempt->suspicions[i];

        if (suspicion->kind == OQC_SUSPICION_MISTAKEN)
            weigh_mistake(search, attempt, suspicion->note);
        else if (suspicion->kind != OQC_SUSPICION_UNPROVEN || !was_judged_later(search, attempt))
            add(search, attempt, kinds[suspicion->kind], *suspicion);
    }
    /* Format 1 kept only that the signature, which looks for lines, was overruled. */
    if (attempt->n_suspicions == 0 && signature != NULL &&
        g_strcmp0(signature->detail, "overruled") == 0)
        add(search, attempt, OQC_DOUBT_OVERRULED,
            (OqcSuspicion){.code = "missing-line", .row = -1, .column = -1});
}

/* Nobody saw a unit if the bench failed before its first question was answered. */
static gboolean was_looked_at(const OqcAttempt *attempt)
{
    const OqcStep *cosmetic = find_step(attempt, OQC_STEP_COSMETIC);

    return attempt->outcome == OQC_OUTCOME_ABORTED || cosmetic == NULL ||
           cosmetic->result != OQC_STEP_NOT_CHECKED;
}

static void weigh_swap(const Search *search, const OqcAttempt *attempt)
{
    const OqcAttempt *holder =
        g_hash_table_lookup(search->holders, GINT_TO_POINTER(attempt->position));
    const Unit *unit = unit_of(search, attempt);

    if (!oqc_attempt_is_judged(attempt) && !attempt->retest && attempt->serial != NULL &&
        unit_of(search, holder) != unit && unit->judged_at == 0 &&
        unit->doubted_class == NO_CLASS && was_looked_at(attempt))
        add(search, attempt, OQC_DOUBT_SWAPPED, (OqcSuspicion){.row = -1, .column = -1});
}

/* By voiding a fail QA says that it was wrong. A void with no actor says no such thing. */
static gboolean is_withdrawn(const OqcAttempt *attempt)
{
    return attempt->outcome == OQC_OUTCOME_FAIL && attempt->voided != NULL &&
           attempt->voided->record.actor != NULL;
}

/* A bare panel has no place in the sample, so its test and its number there stand for a serial. */
static void weigh_stressed(const Search *search, const OqcLotEvent *event,
                           const OqcStressUnit *unit)
{
    g_autofree char *name =
        g_strdup_printf("%s #%d %.8s", event->stress.code, unit->position, event->stress.test);
    const OqcAttempt stand_in = {event->record,
                                 .serial = unit->serial != NULL ? unit->serial : name};

    unit_of(search, &stand_in)->stressed = TRUE;
    if (event->type == OQC_EVENT_STRESS_UNFIT)
        add(search, &stand_in, OQC_DOUBT_UNFIT,
            (OqcSuspicion){.code = event->detail, .row = -1, .column = -1});
}

static void weigh_stress_failure(const Search *search, const OqcLotEvent *event)
{
    const OqcStressUnit *unit = &event->stress.units[0];
    g_autofree char *name = oqc_stress_describe_unit(unit->position, unit->serial);
    OqcDoubt doubt = {OQC_DOUBT_RELIABILITY, .rank = event->record.rank, .row = -1, .column = -1};

    g_strlcpy(doubt.record, event->record.id, sizeof doubt.record);
    doubt.defect = g_intern_string(event->detail);
    doubt.note = g_strjoin(" · ", oqc_label(OQC_LABEL_STRESS, event->stress.code), event->lot_name,
                           name, NULL);
    g_array_append_val(search->doubts, doubt);
}

static void weigh_stress(const Search *search, const OqcLotEvent *event)
{
    if (event->type == OQC_EVENT_STRESS_FAILURE)
        weigh_stress_failure(search, event);
    else
        for (guint i = 0; i < event->stress.n_units; i++)
            weigh_stressed(search, event, &event->stress.units[i]);
}

static gboolean has_rejected_class(const OqcLotStanding *standing)
{
    for (guint i = 0; i < standing->n_classes; i++)
        if (standing->classes[i].result == OQC_LOT_REJECTED)
            return TRUE;
    return FALSE;
}

static void weigh_event(const Search *search, const OqcLotEvent *event)
{
    OqcDoubt doubt = {.rank = event->record.rank, .row = -1, .column = -1};

    if (event->type == OQC_EVENT_HOLD && event->reason != NULL)
        doubt.kind = OQC_DOUBT_HELD_BY_QA;
    else if (event->type == OQC_EVENT_DECISION &&
             g_strcmp0(event->detail, OQC_DETAIL_DISCONTINUED) == 0)
        doubt.kind = OQC_DOUBT_DISCONTINUED;
    else if (event->type == OQC_EVENT_CORRECT && has_rejected_class(&event->standing))
        doubt.kind = OQC_DOUBT_CORRECTED;
    else
        return;
    g_strlcpy(doubt.record, event->record.id, sizeof doubt.record);
    doubt.note = g_strdup(event->reason);
    g_array_append_val(search->doubts, doubt);
}

static int count_pulled(GHashTable *units)
{
    GHashTableIter iter;
    gpointer value;
    int pulled = 0;

    g_hash_table_iter_init(&iter, units);
    while (g_hash_table_iter_next(&iter, NULL, &value))
        pulled += ((const Unit *)value)->failure != NULL || ((const Unit *)value)->stressed ||
                  ((const Unit *)value)->doubted_class != NO_CLASS;
    return pulled;
}

GArray *oqc_doubts_find(const OqcScheme *scheme, const GPtrArray *attempts, const GPtrArray *events,
                        OqcSampleCount *counts)
{
    g_autoptr(GHashTable) units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) holders = g_hash_table_new(NULL, NULL);
    const Search search = {scheme, counts, units, holders, oqc_doubts_new()};

    memset(counts->class_doubts, 0, sizeof counts->class_doubts);
    for (guint i = 0; i < attempts->len; i++)
        survey(&search, attempts->pdata[i]);
    for (guint i = 0; i < attempts->len; i++) {
        if (is_withdrawn(attempts->pdata[i]))
            continue;
        weigh_defects(&search, attempts->pdata[i]);
        weigh_suspicions(&search, attempts->pdata[i]);
        weigh_swap(&search, attempts->pdata[i]);
    }
    for (guint i = 0; i < events->len; i++) {
        weigh_event(&search, events->pdata[i]);
        weigh_stress(&search, events->pdata[i]);
    }
    counts->doubts = (int)search.doubts->len;
    counts->pulled = count_pulled(units);
    return search.doubts;
}

gboolean oqc_doubts_reach_re(const OqcSampleCount *counts, guint class_index)
{
    const OqcClassStanding *class = &counts->standing.classes[class_index];

    return counts->class_doubts[class_index] > 0 &&
           class->count + counts->class_doubts[class_index] >= class->re;
}

char *oqc_doubts_list_ids(const GArray *doubts)
{
    GString *ids = g_string_new(NULL);

    for (guint i = 0; i < doubts->len; i++) {
        const char *id = g_array_index(doubts, OqcDoubt, i).record;

        if (!g_str_has_suffix(ids->str, id))
            g_string_append_printf(ids, "%s%s", ids->len > 0 ? " " : "", id);
    }
    return g_string_free(ids, FALSE);
}

gboolean oqc_doubt_is_covered(const OqcDoubt *doubt, const OqcLotEvent *event)
{
    return event != NULL && event->covers != NULL && strstr(event->covers, doubt->record) != NULL;
}
