#include "tests/model/plant.h"

#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/opening.h"
#include "app/lot/recovery.h"
#include "app/product/catalogue.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/file/restore.h"
#include "db/records/exchange.h"
#include "tests/model/operator.h"
#include "tests/model/witness.h"

#include <glib/gstdio.h>

#define PRODUCT "TSO12832-00"
#define ACTS_IN_A_SHIFT 6
/* Small samples, and up to a lot of 15 a smaller one for major defects than for minor ones. */
#define SCHEME                                                                                     \
    "[sampling]\ntype = %s\n[class %s]\naql = 6.5\ndefects = others\n"                             \
    "[class minor]\naql = 2.5\ndefects = crack\n"

typedef struct {
    GRand *random;
    OqcProduct *product;
    Operator *hands;
    OqcDb *line, *desk;
    gint64 sent, received; /* the keys that the sync has reached */
    gboolean has_backup;
    gboolean behind; /* the line was restored, and the desk may know more */
    guint revisions;
    GPtrArray *lots; /* Witness */
    ModelCounts *counts;
    GString *story;
    char *problem;
} Plant;

static int draw(const Plant *plant, int below)
{
    return g_rand_int_range(plant->random, 0, below);
}

static void complain(Plant *plant, const char *problem)
{
    if (plant->problem == NULL && problem != NULL)
        plant->problem = g_strdup_printf("%s, after:%s", problem, plant->story->str);
}

/* The station may refuse any act. Only a fault of its storage is a problem. */
static gboolean was_done(Plant *plant, gboolean done, GError **error)
{
    if (!done && (*error)->domain == OQC_DB_ERROR && oqc_db_error_is_fault(*error))
        complain(plant, (*error)->message);
    g_string_append(plant->story, done ? "" : "(refused)");
    g_clear_error(error);
    return done;
}

static void require(Plant *plant, gboolean done, GError **error)
{
    complain(plant, done ? NULL : (*error)->message);
    g_clear_error(error);
}

/* 0 for reduced, up to 3 for discontinued. */
static int read_strictness(const Plant *plant)
{
    g_autoptr(OqcPlanInForce) in_force = oqc_plan_in_force_find(plant->line, PRODUCT, NULL, NULL);
    const OqcSwitching *major = &in_force->switching[0];

    return major->discontinued ? 3
                               : (major->severity != OQC_SEVERITY_REDUCED) +
                                     (major->severity == OQC_SEVERITY_TIGHTENED);
}

static void check_no_looser(Plant *plant, int before)
{
    complain(plant, read_strictness(plant) < before ? "inspection was loosened" : NULL);
}

static void revise_scheme(Plant *plant)
{
    g_autofree char *name = g_strdup_printf("major%u", plant->revisions++);
    g_autofree char *text = g_strdup_printf(SCHEME, draw(plant, 3) ? "single" : "double", name);
    GError *error = NULL;

    require(plant,
            oqc_plan_in_force_revise(plant->line,
                                     &(OqcPlanChange){PRODUCT, NULL, text, NULL, "Why"}, &error),
            &error);
}

static Witness *open_lot(Plant *plant, OqcLotRequest request, double defective)
{
    static const char *const faults[] = {"missing-line", "missing-line", "over-current",
                                         "sleep-leak",   "crack",        "crack+pixel-short",
                                         "no-display",   "uneven"};
    g_autofree char *name = g_strdup_printf("Lot%u", plant->lots->len);
    GError *error = NULL;

    request.name = name;
    request.product = PRODUCT;
    g_autoptr(OqcLot) lot = oqc_lot_open(plant->line, &request, &error);
    if (!was_done(plant, lot != NULL, &error))
        return NULL;

    Witness *witness = g_new0(Witness, 1);
    *witness = (Witness){.size = lot->size,
                         .sightings = g_array_new(FALSE, FALSE, sizeof(Sighting)),
                         .serialised = draw(plant, 2),
                         .sample = oqc_sample_load(plant->line, lot->record.id, NULL)};
    g_strlcpy(witness->id, lot->record.id, sizeof witness->id);
    g_strlcpy(witness->name, name, sizeof witness->name);
    memset(witness->unit_at, -1, sizeof witness->unit_at);
    for (int i = 0; i < WITNESS_MAX_UNITS; i++)
        if (g_rand_double(plant->random) < defective)
            witness->faults[i] = faults[draw(plant, G_N_ELEMENTS(faults))];
    g_ptr_array_add(plant->lots, witness);
    return witness;
}

static void run_unit(Plant *plant, Witness *lot, int unit, gboolean retest)
{
    g_autofree char *serial = witness_serial(lot, unit);
    g_autofree char *scanned =
        serial != NULL && draw(plant, 4) == 0 ? g_ascii_strup(serial, -1) : g_strdup(serial);
    GError *error = NULL;
    const Attempt seen = operator_inspect(plant->hands, plant->line, lot->sample, scanned,
                                          lot->faults[unit], retest, &error);
    g_autoptr(OqcVerdict) verdict = seen.verdict;
    Sighting sighting = {unit, seen.major};

    if (!was_done(plant, verdict != NULL, &error)) {
        complain(plant, seen.major || seen.minor ? "a defect was seen and not recorded" : NULL);
        return;
    }
    g_string_append_printf(plant->story, "[u%d@%d %s %s]", unit, verdict->attempt->position,
                           lot->faults[unit] != NULL ? lot->faults[unit] : "good",
                           oqc_outcome_code(verdict->attempt->outcome));
    plant->counts->attempts++;
    if (!seen.major && !seen.minor)
        return;
    g_strlcpy(sighting.attempt, verdict->attempt->record.id, sizeof sighting.attempt);
    g_array_append_val(lot->sightings, sighting);
    plant->counts->sightings++;
}

/* With `swap`, the operator puts aside a unit that got no verdict, and takes another. Without a
 * serial nothing can show that, so the position is all that names a unit. */
static gboolean inspect_next(Plant *plant, Witness *lot, gboolean swap)
{
    OqcPick pick;

    if (!oqc_sample_next_pick(lot->sample, plant->line, OQC_ORDER_DRAWING, &pick, NULL))
        return FALSE;

    int *unit = &lot->unit_at[pick.position];
    if (!lot->serialised) {
        *unit = pick.position - 1;
        lot->faults[*unit] = swap ? NULL : lot->faults[*unit];
    } else if ((*unit < 0 || swap) && lot->picked < lot->size) {
        *unit = lot->picked++;
    }
    if (*unit >= 0)
        run_unit(plant, lot, *unit, FALSE);
    return *unit >= 0;
}

static void act_open(Plant *plant, Witness *unused)
{
    static const double qualities[] = {0, 0.15, 0.3};
    const OqcSwitchRequest cure = {OQC_SWITCH_CORRECTIVE_ACTION, PRODUCT, .reason = "Why"};

    if (open_lot(plant, (OqcLotRequest){.size = 4 + draw(plant, 14)},
                 qualities[draw(plant, G_N_ELEMENTS(qualities))]) == NULL)
        oqc_plan_in_force_switch(plant->line, &cure, NULL);
}

static void act_inspect(Plant *plant, Witness *lot)
{
    for (int i = 0; i < 4 && inspect_next(plant, lot, draw(plant, 4) == 0);)
        i++;
}

static void act_retest(Plant *plant, Witness *lot)
{
    if (!lot->serialised || lot->picked == 0)
        return;

    const int unit = draw(plant, lot->picked);
    /* A fault that comes and goes. */
    lot->faults[unit] = draw(plant, 2) ? "sleep-leak" : NULL;
    run_unit(plant, lot, unit, TRUE);
}

static void act_void(Plant *plant, Witness *lot)
{
    g_autoptr(GPtrArray) attempts = oqc_db_list_attempts(plant->line, lot->id, NULL);
    GError *error = NULL;

    if (attempts->len == 0)
        return;

    const OqcAttempt *attempt = attempts->pdata[draw(plant, (int)attempts->len)];
    const int strictness = read_strictness(plant);
    if (!was_done(plant, oqc_lot_void(plant->line, attempt->record.id, "Why", &error), &error))
        return;
    g_string_append_printf(plant->story, "[@%d]", attempt->position);
    if (attempt->outcome == OQC_OUTCOME_FAIL)
        witness_withdraw(lot, attempt->record.id);
    else
        check_no_looser(plant, strictness);
}

static gboolean change(Plant *plant, Witness *lot,
                       gboolean (*how)(OqcDb *, const char *, const char *, GError **))
{
    GError *error = NULL;

    return was_done(plant, how(plant->line, lot->id, "Why", &error), &error);
}

static void act_cancel(Plant *plant, Witness *lot)
{
    change(plant, lot, draw(plant, 2) ? oqc_lot_cancel : oqc_lot_stop);
}

static void act_suspend(Plant *plant, Witness *lot)
{
    if (!oqc_lot_resume(plant->line, lot->id, NULL) && change(plant, lot, oqc_lot_suspend))
        act_inspect(plant, lot);
    oqc_lot_resume(plant->line, lot->id, NULL);
}

static void act_on_hold(Plant *plant, Witness *lot)
{
    if (change(plant, lot, oqc_lot_hold))
        lot->held_by_qa = TRUE;
    else if (draw(plant, 3) == 0)
        change(plant, lot, oqc_lot_reject);
    else if (change(plant, lot, oqc_lot_release))
        witness_release(lot);
}

static void act_dispose(Plant *plant, Witness *lot)
{
    const OqcDisposition disposition = draw(plant, OQC_DISPOSITION_NONE);
    GError *error = NULL;

    if (was_done(plant, oqc_lot_dispose(plant->line, lot->id, disposition, "C-1", "Why", &error),
                 &error))
        lot->scrapped |= disposition == OQC_DISPOSITION_SCRAP;
}

/* A restored station cannot know of parts that it has lost, until it has synced. */
static void act_sort(Plant *plant, Witness *lot)
{
    const OqcLotRequest request = {.size = draw(plant, 6), .resubmits = lot->id, .sort = TRUE};
    Witness *part = plant->behind ? NULL : open_lot(plant, request, 0.3);

    if (part == NULL)
        return;
    part->sorts = lot;
    complain(plant, lot->scrapped ? "a scrapped lot was sorted" : NULL);
}

/* The station must know the lot under any spelling, unless it is allowed to have forgotten it. */
static void act_rename(Plant *plant, Witness *lot)
{
    g_autofree char *capitals = g_ascii_strup(lot->name, -1);
    g_autofree char *name = g_strconcat("\u200b", capitals, " ", NULL);
    g_autoptr(OqcLot) known = oqc_db_get_lot(plant->line, lot->id, NULL);
    OqcLotState state = OQC_LOT_CANCELLED;
    const int strictness = read_strictness(plant);

    if (known != NULL && oqc_db_get_lot_state(plant->line, lot->id, &state, NULL) &&
        (state != OQC_LOT_CANCELLED || lot->sightings->len > 0)) {
        g_autoptr(OqcLot) twin =
            oqc_lot_open(plant->line, &(OqcLotRequest){name, PRODUCT, 8}, NULL);

        complain(plant, twin != NULL ? "a lot was opened twice" : NULL);
    }
    revise_scheme(plant);
    check_no_looser(plant, strictness);
}

static void carry(Plant *plant, OqcDb *from, OqcDb *to, gint64 *reached)
{
    GError *error = NULL;
    g_autoptr(GPtrArray) records =
        oqc_db_list_records(from, *reached, from == plant->line, G_MAXINT, &error);
    g_autoptr(OqcTransaction) transaction = records != NULL ? oqc_db_begin(to, &error) : NULL;
    gboolean done = transaction != NULL;

    for (guint i = 0; done && i < records->len; i++) {
        *reached = ((const OqcRecord *)records->pdata[i])->key;
        done = oqc_db_import_record(to, records->pdata[i], NULL, &error);
    }
    require(plant, done && oqc_transaction_commit(transaction, &error), &error);
}

static void act_sync(Plant *plant, Witness *unused)
{
    GError *error = NULL;

    carry(plant, plant->line, plant->desk, &plant->sent);
    if (!plant->behind)
        return;
    carry(plant, plant->desk, plant->line, &plant->received);
    require(plant, oqc_lots_recover(plant->line, &error), &error);
    carry(plant, plant->line, plant->desk, &plant->sent);
    plant->behind = FALSE;
}

static void act_back_up(Plant *plant, Witness *unused)
{
    GError *error = NULL;

    g_unlink("backup.db");
    require(plant, oqc_db_backup(plant->line, "backup.db", &error), &error);
    plant->has_backup = TRUE;
}

/* To be rid of a bad result, or after the disk was lost with everything on the server. */
static void act_restore(Plant *plant, Witness *unused)
{
    const gboolean disk_lost = draw(plant, 2);
    g_autofree char *kept = NULL;
    GError *error = NULL;

    if (!plant->has_backup)
        return;

    const int strictness = disk_lost || plant->behind ? 0 : read_strictness(plant);
    if (disk_lost)
        act_sync(plant, NULL);
    g_string_append(plant->story, disk_lost ? "[disk lost]" : "");
    oqc_db_close(plant->line);
    if (disk_lost)
        g_unlink("line.db");
    require(plant, oqc_db_restore("backup.db", "line.db", OQC_DB_SIMULATED, "qa", &kept, &error),
            &error);
    if (kept != NULL)
        g_unlink(kept);
    plant->line = oqc_db_open("line.db", OQC_DB_SIMULATED, NULL);
    require(plant, oqc_lots_recover(plant->line, &error), &error);
    check_no_looser(plant, strictness);
    plant->sent = plant->received = 0;
    plant->behind = TRUE;
    plant->counts->restores++;
}

static const struct {
    const char *name;
    int weight;
    void (*run)(Plant *plant, Witness *lot);
} acts[] = {
    {"open", 10, act_open},      {"inspect", 36, act_inspect}, {"retest", 6, act_retest},
    {"void", 8, act_void},       {"cancel", 2, act_cancel},    {"suspend", 2, act_suspend},
    {"hold", 10, act_on_hold},   {"dispose", 8, act_dispose},  {"sort", 7, act_sort},
    {"rename", 2, act_rename},   {"sync", 3, act_sync},        {"back-up", 3, act_back_up},
    {"restore", 3, act_restore},
};

static void check_lot(Plant *plant, const Witness *lot, OqcDb *db, int *released)
{
    g_autofree char *problem = witness_check(lot, db, released);

    complain(plant, problem);
}

static void play_act(Plant *plant)
{
    const int count = (int)plant->lots->len;
    /* Mostly the lot in hand. */
    Witness *lot = count == 0
                       ? NULL
                       : plant->lots->pdata[count - 1 - (draw(plant, 3) ? 0 : draw(plant, count))];
    guint act = 0;
    int released = 0;

    for (int left = draw(plant, 100); lot != NULL && left >= acts[act].weight; act++)
        left -= acts[act].weight;
    g_string_append_printf(plant->story, "\n%s %s ", acts[act].name, lot != NULL ? lot->name : "");
    acts[act].run(plant, lot);

    OqcLotState state = OQC_LOT_OPEN;
    if (lot != NULL && !plant->behind && oqc_db_get_lot_state(plant->line, lot->id, &state, NULL) &&
        state == OQC_LOT_ACCEPTED)
        check_lot(plant, lot, plant->line, &released);
}

/* At the desk, which is where the papers are printed once everything has come in. */
static void take_stock(Plant *plant)
{
    const guint count = plant->lots->len;
    g_autofree int *released = g_new0(int, count);

    g_string_append(plant->story, "\nsync, and at the desk");
    act_sync(plant, NULL);
    for (guint i = count; i-- > 0;) {
        const Witness *lot = plant->lots->pdata[i];
        OqcLotState state = OQC_LOT_OPEN;
        int own = 0;
        guint whole = 0;

        check_lot(plant, lot, plant->desk, &own);
        released[i] += own;
        complain(plant, released[i] > lot->size ? "a lot and its sorts ship too many" : NULL);
        if (g_ptr_array_find(plant->lots, lot->sorts, &whole))
            released[whole] += released[i];
        oqc_db_get_lot_state(plant->desk, lot->id, &state, NULL);
        plant->counts->lots++;
        plant->counts->shipped += own > 0;
        plant->counts->held += state == OQC_LOT_HELD;
    }
}

static Plant open_plant(guint32 seed, const Habits *habits, ModelCounts *counts)
{
    Plant plant = {
        .random = g_rand_new_with_seed(seed),
        .product = oqc_catalogue_find(NULL, PRODUCT, NULL),
        .line = oqc_db_open("line.db", OQC_DB_SIMULATED, NULL),
        .desk = oqc_db_open("desk.db", OQC_DB_SIMULATED, NULL),
        .lots = g_ptr_array_new_with_free_func(witness_free),
        .counts = counts,
        .story = g_string_new(NULL),
    };

    plant.hands = operator_new(plant.product, habits, plant.random);
    return plant;
}

static char *close_plant(Plant *plant)
{
    take_stock(plant);
    operator_free(plant->hands);
    oqc_product_unref(plant->product);
    oqc_db_close(plant->line);
    oqc_db_close(plant->desk);
    g_unlink("line.db");
    g_unlink("desk.db");
    g_unlink("backup.db");
    g_ptr_array_unref(plant->lots);
    g_string_free(plant->story, TRUE);
    g_rand_free(plant->random);
    return plant->problem;
}

char *model_play_shifts(guint32 seed, guint shifts, ModelCounts *counts)
{
    static const Habits tired = {.abort = 0.25, .unplug = 0.1, .misseat = 0.05, .dismiss = 0.2};
    Plant plant = open_plant(seed, &tired, counts);

    revise_scheme(&plant);
    for (guint i = 0; i < shifts * ACTS_IN_A_SHIFT && plant.problem == NULL; i++)
        play_act(&plant);
    counts->shifts += shifts;
    return close_plant(&plant);
}

char *model_play_good_lots(guint32 seed, guint lots, gboolean singly, ModelCounts *counts)
{
    /* In a lot, about one abort, and one of the other two. */
    const Habits innocent = {.abort = 0.05, .unplug = 0.02, .misseat = 0.03, .singly = singly};
    Plant plant = open_plant(seed, &innocent, counts);

    for (guint i = 0; i < lots && plant.problem == NULL; i++) {
        Witness *lot = open_lot(&plant, (OqcLotRequest){.size = 20}, 0);

        g_string_truncate(plant.story, 0);
        while (inspect_next(&plant, lot, FALSE))
            continue;
        complain(&plant, lot->sightings->len > 0 ? "a good unit was seen to be defective" : NULL);
    }
    return close_plant(&plant);
}
