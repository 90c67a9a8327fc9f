#include "app/virtual/demo/demo.h"

#include "app/common/error.h"
#include "app/lot/actions.h"
#include "app/lot/opening.h"
#include "app/virtual/inspector.h"
#include "app/virtual/module.h"

#include <glib/gi18n-lib.h>

#define MAIN_PRODUCT "TSO12864-07"
#define CRACKED_POSITION 17
/* The operator's share of a unit: picking, loading and looking. */
#define HANDLING (15 * G_TIME_SPAN_SECOND)

/* One lot to make up. */
typedef struct {
    OqcLotRequest request; /* its name is a prefix, to which a free number is added */
    double major_rate;     /* the chance that a unit has a display or electrical fault */
    double minor_rate;
    int cracked_position;
    gboolean bad_bond; /* one unit in twenty has a dead column */
    gint64 time;       /* of the next record; 0 for the clock's */
} Script;

/* Earlier trials, or plain bad luck in a long history, must not stop a demonstration. */
static gboolean lift_discontinuation(OqcDb *db, const OqcLotRequest *lot, GError **error)
{
    g_autoptr(OqcPlanInForce) in_force =
        oqc_plan_in_force_find(db, lot->product, lot->customer, error);
    const OqcSwitchRequest request = {
        .action = OQC_SWITCH_CORRECTIVE_ACTION,
        .product = lot->product,
        .customer = lot->customer,
        .reason = _("The bonder was adjusted."),
    };

    for (guint i = 0; in_force != NULL && i < in_force->scheme->n_classes; i++)
        if (oqc_plan_in_force_can_switch(in_force, i, request.action))
            return oqc_plan_in_force_switch(db, &request, error);
    return in_force != NULL;
}

static OqcSample *open_lot(OqcDb *db, const Script *script, GError **error)
{
    if (!oqc_db_is_simulated(db)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("Demonstration lots go only into simulated records. Use the virtual "
                              "bench (--sim)."));
        return NULL;
    }
    if (!lift_discontinuation(db, &script->request, error))
        return NULL;
    for (guint number = 1;; number++) {
        g_autofree char *name = g_strdup_printf("%s-%u", script->request.name, number);
        g_autoptr(OqcLot) taken = oqc_db_find_lot(db, name, NULL);
        OqcLotRequest request = script->request;

        if (taken != NULL)
            continue;
        request.name = name;
        g_autoptr(OqcLot) lot = oqc_lot_open(db, &request, error);
        return lot != NULL ? oqc_sample_load(db, lot->record.id, error) : NULL;
    }
}

static OqcSimFaults choose_faults(const Script *script, int position, GRand *random)
{
    /* A kind that is listed more often is drawn more often. */
    static const OqcSimFaultKind majors[] = {
        OQC_SIM_FAULT_MISSING_LINE, OQC_SIM_FAULT_MISSING_LINE, OQC_SIM_FAULT_DARKER_PIXEL,
        OQC_SIM_FAULT_DARKER_PIXEL, OQC_SIM_FAULT_DARKER_PIXEL, OQC_SIM_FAULT_PIXEL_SHORT,
        OQC_SIM_FAULT_PIXEL_SHORT,  OQC_SIM_FAULT_UNEVEN,       OQC_SIM_FAULT_SLEEP_LEAK,
        OQC_SIM_FAULT_NO_DISPLAY,   OQC_SIM_FAULT_OVER_CURRENT,
    };
    OqcSimFaults faults = {0};

    /* A bad bond takes columns near one edge, which the map of defects then shows. */
    if (script->bad_bond && position % 20 == 3)
        oqc_sim_faults_add(&faults, OQC_SIM_FAULT_MISSING_LINE)->column =
            g_rand_int_range(random, 108, 124);
    else if (g_rand_double(random) < script->major_rate)
        oqc_sim_faults_add(&faults, majors[g_rand_int_range(random, 0, G_N_ELEMENTS(majors))]);
    if (position == script->cracked_position || g_rand_double(random) < script->minor_rate)
        oqc_sim_faults_add(&faults, OQC_SIM_FAULT_CRACK);
    return faults;
}

static gboolean check_judged(const OqcAttempt *attempt, GError **error)
{
    if (attempt->outcome == OQC_OUTCOME_ABORTED)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, attempt->error);
    else if (attempt->error != NULL)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, attempt->error);
    return attempt->error == NULL;
}

static gboolean check_room(OqcDb *db, const OqcSample *sample, GRand *random, GError **error)
{
    const OqcRoomCheck room = {
        .temperature = g_rand_int_range(random, 215, 250) / 10.0,
        .humidity = g_rand_int_range(random, 47, 62),
        .checklist = TRUE,
    };

    return oqc_lot_check_room(db, sample, &room, error);
}

/* Returns the last verdict. */
static OqcVerdict *inspect_lot(OqcDb *db, const OqcSample *sample, Script *script, OqcDemoFunc func,
                               gpointer data, GCancellable *cancellable, GError **error)
{
    const OqcLot *lot = oqc_sample_get_lot(sample);
    const OqcProduct *product = oqc_sample_get_product(sample);
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)lot->seed);
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(OqcBench) bench = oqc_sim_bench_new(FALSE, NULL);
    g_autoptr(OqcJudge) judge = oqc_virtual_inspector_new(bench, product);
    const OqcInspector inspector = {db, bench, config, judge, cancellable};

    if (!check_room(db, sample, random, error))
        return NULL;
    for (int position = 1;; position++) {
        const OqcSimFaults faults = choose_faults(script, position, random);
        g_autofree char *serial = g_strdup_printf("%s-%04d", lot->name, position);

        oqc_virtual_module_insert(bench, product, g_rand_int(random), &faults);
        g_autoptr(OqcVerdict) verdict =
            oqc_inspector_inspect(&inspector, sample, OQC_ORDER_DRAWING, serial, error);
        if (verdict == NULL || !check_judged(verdict->attempt, error))
            return NULL;
        if (func != NULL)
            func(lot, verdict, data);
        if (script->time != 0) {
            script->time += verdict->attempt->duration + HANDLING;
            oqc_db_set_time(db, script->time);
        }
        if (verdict->progress.counts.standing.state != OQC_LOT_OPEN)
            return g_steal_pointer(&verdict);
    }
}

OqcLot *oqc_demo_lot(OqcDb *db, OqcDemoFunc func, gpointer data, GCancellable *cancellable,
                     GError **error)
{
    Script script = {
        .request = {.name = "DEMO", .product = MAIN_PRODUCT, .size = 810, .seed = 1},
        .cracked_position = CRACKED_POSITION,
    };
    g_autoptr(OqcSample) sample = open_lot(db, &script, error);
    g_autoptr(OqcVerdict) last =
        sample != NULL ? inspect_lot(db, sample, &script, func, data, cancellable, error) : NULL;

    return last != NULL ? oqc_record_copy(oqc_sample_get_lot(sample)) : NULL;
}

gboolean oqc_demo_finish(OqcDb *db, const OqcSample *sample, GCancellable *cancellable,
                         GError **error)
{
    const OqcProduct *product = oqc_sample_get_product(sample);
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(OqcBench) bench = oqc_sim_bench_new(FALSE, NULL);
    g_autoptr(OqcJudge) judge = oqc_virtual_inspector_new(bench, product);
    const OqcInspector inspector = {db, bench, config, judge, cancellable};

    for (;;) {
        oqc_virtual_module_insert(bench, product, g_random_int(), NULL);
        g_autoptr(OqcVerdict) verdict =
            oqc_inspector_inspect(&inspector, sample, OQC_ORDER_WALKING, NULL, error);
        if (verdict == NULL || !check_judged(verdict->attempt, error))
            return FALSE;
        if (verdict->progress.counts.standing.state != OQC_LOT_OPEN)
            return TRUE;
    }
}

/* What QA would have done by now. */
static gboolean follow_up(OqcDb *db, const OqcLot *lot, OqcLotState state, GError **error)
{
    if (state == OQC_LOT_HELD)
        return oqc_lot_release(db, lot->record.id,
                               _("The units are pulled, and their tray was checked."), error);
    if (state != OQC_LOT_REJECTED)
        return TRUE;
    return lot->seed % 4 == 0
               ? oqc_lot_dispose(db, lot->record.id, OQC_DISPOSITION_SCRAP, NULL,
                                 _("The defects cannot be reworked."), error)
               : oqc_lot_dispose(db, lot->record.id, OQC_DISPOSITION_RESUBMIT, NULL,
                                 _("Sort out the defective units before shipping."), error);
}

/* One transaction for the whole lot saves a wait for the disk after every unit. */
static gboolean add_past_lot(OqcDb *db, Script *script, OqcDemoFunc func, gpointer data,
                             GCancellable *cancellable, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcSample) sample = transaction != NULL ? open_lot(db, script, error) : NULL;
    g_autoptr(OqcVerdict) last =
        sample != NULL ? inspect_lot(db, sample, script, NULL, NULL, cancellable, error) : NULL;

    /* The lots of the bad spell are left for whoever tries the desk. */
    if (last == NULL ||
        (!script->bad_bond &&
         !follow_up(db, oqc_sample_get_lot(sample), last->progress.counts.standing.state, error)) ||
        !oqc_transaction_commit(transaction, error))
        return FALSE;
    if (func != NULL)
        func(oqc_sample_get_lot(sample), last, data);
    return TRUE;
}

/* Every other lot is of the main product, so that its trends and its switching have a history. */
static Script script_for(guint index, guint count)
{
    static const char *const others[] = {"AOM12864A0-0.96WW", "TSO12832-00",
                                         "HP12864-05-KSBG30P096-A", "TOJMD013C"};
    static const char *const customers[] = {"Customer A", "Customer B", "Customer C"};
    const gboolean is_main = index % 2 == 0;
    const guint bad_spell = count * 2 / 5;

    return (Script){
        .request =
            {
                .product = is_main ? MAIN_PRODUCT : others[index / 2 % G_N_ELEMENTS(others)],
                .size = is_main ? 810 : 200,
                .customer = customers[index % G_N_ELEMENTS(customers)],
                .seed = index + 1,
            },
        .major_rate = 0.003,
        .minor_rate = 0.004,
        .bad_bond = is_main && index >= bad_spell && index < bad_spell + 4,
    };
}

guint oqc_demo_history(OqcDb *db, guint days, OqcDemoFunc func, gpointer data,
                       GCancellable *cancellable, GError **error)
{
    const guint count = MAX(days * 3 / 7, 1);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) morning =
        g_date_time_new_local(g_date_time_get_year(now), g_date_time_get_month(now),
                              g_date_time_get_day_of_month(now), 9, 0, 0);
    gboolean added = TRUE;

    for (guint i = 0; added && i < count; i++) {
        g_autoptr(GDateTime) day = g_date_time_add_days(morning, -1 - (int)(count - 1 - i) * 7 / 3);
        g_autofree char *name = g_date_time_format(day, "L%y%m%d");
        g_autofree char *date_code = g_date_time_format(day, "%g%V");
        g_autofree char *order = g_strdup_printf("PO-%u", 4100 + i);
        Script script = script_for(i, count);

        script.request.name = name;
        script.request.date_code = date_code;
        script.request.order = order;
        script.time = g_date_time_to_unix(day) * G_USEC_PER_SEC;
        oqc_db_set_time(db, script.time);
        added = add_past_lot(db, &script, func, data, cancellable, error);
    }
    oqc_db_set_time(db, 0);
    return added ? count : 0;
}
