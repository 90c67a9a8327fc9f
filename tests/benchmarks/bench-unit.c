/* What one unit costs: its time on the bench, the software's share, the wait after an answer, and
 * the memory of a long inspection. Usage: bench-unit [UNITS | meters | METER [PRODUCT]]; the last
 * two give only times on the virtual clock, which do not depend on the computer. */
#include "app/lot/inspector.h"
#include "app/lot/opening.h"
#include "app/product/catalogue.h"
#include "app/virtual/inspector.h"
#include "app/virtual/module.h"
#include "db/file/open.h"
#include "tests/benchmarks/measure.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define PRODUCT "TSO12864-07"
#define MS 1000.0

static void check(gboolean done, const GError *error)
{
    if (done)
        return;
    fprintf(stderr, "bench-unit: %s\n",
            error != NULL ? error->message : "a good unit did not pass");
    exit(EXIT_FAILURE);
}

/* The floor. */

typedef struct {
    GTimeSpan waits, settling, integration;
    guint readings[OQC_METER_SPEED_COUNT];
} Floor;

static gboolean count_reading(gpointer data, const OqcBitmap *bitmap, gboolean ripples,
                              const OqcBitmap *next, double *amps, GError **error)
{
    guint *readings = data;

    readings[ripples ? OQC_METER_PRECISE : OQC_METER_QUICK]++;
    *amps = 3e-6 * oqc_bitmap_count(bitmap);
    return TRUE;
}

/* It allows one settling for each range and speed, which no order of the readings can beat. */
static Floor find_floor(const OqcRecipe *recipe, const OqcMeterModel *meter)
{
    const OqcProduct *product = recipe->product;
    const OqcWaits *waits = &product->waits;
    const OqcSignatureFit fit = oqc_recipe_signature_fit(recipe, meter);
    g_autoptr(GHashTable) ranges = g_hash_table_new(NULL, NULL);
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = oqc_recipe_measurements(recipe, list);
    OqcSignature signature;
    Floor floor = {.waits = waits->before_reset + waits->reset + waits->after_reset +
                            waits->before_display_on + waits->after_display_on + waits->sleep +
                            waits->power_down};

    if (oqc_signature_fit_problem(fit) == NULL)
        oqc_signature_take(
            (OqcSignatureGlass){product->width, product->height, product->scans_columns},
            &product->signature, count_reading, floor.readings, &signature, NULL);
    if (fit != OQC_SIGNATURE_FITS_QUICK) {
        floor.readings[OQC_METER_PRECISE] += floor.readings[OQC_METER_QUICK];
        floor.readings[OQC_METER_QUICK] = 0;
    }
    floor.readings[OQC_METER_PRECISE] += count;
    for (guint i = 0; i < count; i++) {
        const OqcProbe probe = oqc_recipe_probe(recipe, list[i]);

        g_hash_table_add(ranges,
                         (gpointer)oqc_meter_model_range(meter, probe.function, probe.largest));
    }
    floor.settling = meter->family->settling *
                     (g_hash_table_size(ranges) + (floor.readings[OQC_METER_QUICK] > 0));
    for (OqcMeterSpeed speed = 0; speed < OQC_METER_SPEED_COUNT; speed++)
        floor.integration += floor.readings[speed] * oqc_meter_model_reading_time(meter, speed);
    return floor;
}

/* The simulated inspector, with a stopwatch. */

typedef struct {
    OqcBench *bench;
    const OqcProduct *product;
    GString *steps;
    const char *step;
    gint64 step_began;
    gint64 answered_at; /* 0 unless the last answer was to a pattern */
    GTimeSpan thinking;
    GTimeSpan slowest[2]; /* from the answer to the first pattern, and to any other */
    OqcQuestion open;
    gint64 asked_at;
} Stopwatch;

static void note_step(const char *code, gpointer data)
{
    Stopwatch *watch = data;
    const gint64 now = oqc_clock_now(oqc_bench_get_clock(watch->bench));

    if (watch->step != NULL)
        g_string_append_printf(watch->steps, "    %-12s %7.1f ms\n", watch->step,
                               (double)(now - watch->step_began) / MS);
    watch->step = code;
    watch->step_began = now;
}

static void answer_now(OqcJudge *judge, Stopwatch *watch, gint64 pressed_at)
{
    const OqcAnswer answer = oqc_virtual_inspector_look(watch->bench, watch->product, &watch->open);

    watch->answered_at = watch->open.kind == OQC_QUESTION_PATTERN ? pressed_at : 0;
    oqc_judge_answer(judge, watch->open.id, &answer);
}

/* A question is asked only once the fixture has confirmed its pattern. */
static void note_question(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    Stopwatch *watch = data;

    if (question == NULL)
        return;
    watch->asked_at = g_get_monotonic_time();
    if (watch->answered_at != 0 && question->kind == OQC_QUESTION_PATTERN) {
        GTimeSpan *slowest = &watch->slowest[question->index > 1];

        *slowest = MAX(*slowest, watch->asked_at - watch->answered_at);
    }
    watch->open = *question;
    if (watch->thinking == 0)
        answer_now(judge, watch, watch->asked_at);
}

/* The key counts as pressed on time, even if the sequence is busy with the meter then. */
static void think(OqcJudge *judge, GTimeSpan timeout, gpointer data)
{
    Stopwatch *watch = data;
    const gint64 due = watch->asked_at + watch->thinking;

    g_usleep((gulong)CLAMP(due - g_get_monotonic_time(), 0, timeout));
    if (g_get_monotonic_time() >= due)
        answer_now(judge, watch, due);
}

/* Returns how long the last of these units took; the bench is connected beforehand. */
static GTimeSpan time_units(const OqcRecipe *recipe, Stopwatch *watch, guint count)
{
    static const OqcJudgeOps ops = {.ask = note_question, .poll = think, .step = note_step};
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, watch);
    g_autoptr(GError) error = NULL;
    GTimeSpan duration = 0;

    check(oqc_bench_connect(watch->bench, &error), error);
    for (guint i = 0; i < count; i++) {
        g_string_truncate(watch->steps, 0);
        watch->step = NULL;
        note_step("prepare", watch);
        oqc_virtual_module_insert(watch->bench, recipe->product, i + 1, NULL);
        g_autoptr(OqcAttempt) attempt = oqc_sequence_run(recipe, watch->bench, judge, NULL);
        note_step(NULL, watch);
        if (attempt->error != NULL)
            fprintf(stderr, "bench-unit: %s\n", attempt->error);
        check(attempt->outcome == OQC_OUTCOME_PASS, NULL);
        duration = attempt->duration;
    }
    return duration;
}

/* With a `baud` of 0 the meter keeps the virtual one's usual line. */
static void report_time(const char *name, const OqcMeterModel *meter, guint baud,
                        gboolean real_time, gboolean with_steps)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcProduct) product = oqc_catalogue_find(NULL, name, &error);

    check(product != NULL, error);
    g_autoptr(OqcBench) bench = oqc_sim_bench_new(real_time, meter);
    g_autoptr(GString) steps = g_string_new(NULL);
    Stopwatch watch = {.bench = bench, .product = product, .steps = steps};
    OqcRecipe recipe;

    oqc_recipe_init(&recipe, product, NULL, NULL, NULL);
    if (!oqc_recipe_check_meter(&recipe, meter, NULL))
        return;

    if (baud != 0)
        oqc_sim_meter_set_line(oqc_sim_bench_get_meter(oqc_sim_bench_get(bench)),
                               &(OqcLine)OQC_LINE_8N1(baud));

    const Floor floor = find_floor(&recipe, meter);
    const double least = (double)(floor.waits + floor.settling + floor.integration) / MS;
    const double taken = (double)time_units(&recipe, &watch, 2) / MS;
    printf(
        "  %-24s %-16s %6.0f ms = %.3f x floor (waits %.0f + settling %.0f + %u readings %.0f)\n",
        name, meter->name, taken, taken / least, (double)floor.waits / MS,
        (double)floor.settling / MS, floor.readings[0] + floor.readings[1],
        (double)floor.integration / MS);
    if (with_steps)
        fputs(steps->str, stdout);
}

static void report_meters(void)
{
    printf("On the virtual clock, with each meter that can judge the product (target: 1.15 x "
           "floor)\n");
    for (const OqcMeterModel *meter = oqc_meter_models(); meter->name != NULL; meter++)
        if (meter == oqc_meter_models() || meter->family != meter[-1].family)
            report_time(PRODUCT, meter, 0, FALSE, FALSE);
    printf("The same at their highest baud rates, 19200 and 115200\n");
    report_time(PRODUCT, oqc_meter_model_find("keithley-2000", NULL), 19200, FALSE, FALSE);
    report_time(PRODUCT, oqc_meter_model_find("rigol-dm3058", NULL), 115200, FALSE, FALSE);
}

static void report_times(void)
{
    const OqcMeterModel *usual = oqc_meter_model_find(OQC_SIM_METER_DEFAULT, NULL);
    g_auto(GStrv) names = oqc_catalogue_names(NULL, NULL);

    printf("A good unit in real time (target: 1.05 x floor)\n");
    for (char **name = names; *name != NULL; name++)
        report_time(*name, usual, 0, TRUE, g_str_equal(*name, PRODUCT));
    report_meters();
}

static void report_latency(const char *bus)
{
    g_autoptr(OqcProduct) product = oqc_catalogue_find(NULL, PRODUCT, NULL);
    g_autoptr(OqcBench) bench = oqc_sim_bench_new(TRUE, NULL);
    g_autoptr(GString) steps = g_string_new(NULL);
    Stopwatch watch = {
        .bench = bench, .product = product, .steps = steps, .thinking = G_TIME_SPAN_SECOND};
    OqcRecipe recipe;

    oqc_recipe_init(&recipe, product, bus, NULL, NULL);
    time_units(&recipe, &watch, 1);
    printf("  %-5s slowest after the first pattern %.1f ms, after the others %.1f ms\n", bus,
           (double)watch.slowest[0] / MS, (double)watch.slowest[1] / MS);
}

/* With records. */

static OqcSample *open_lot(OqcDb *db, const char *name, int size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcLot) lot =
        oqc_lot_open(db, &(OqcLotRequest){.name = name, .product = PRODUCT, .size = size}, &error);
    OqcSample *sample = lot != NULL ? oqc_sample_load(db, name, &error) : NULL;

    check(sample != NULL, error);
    return sample;
}

static void report_cost(OqcDb *db, guint units)
{
    g_autoptr(OqcProduct) product = oqc_catalogue_find(NULL, PRODUCT, NULL);
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(OqcBench) bench = oqc_sim_bench_new(FALSE, NULL);
    g_autoptr(OqcJudge) judge = oqc_virtual_inspector_new(bench, product);
    const OqcInspector inspector = {db, bench, config, judge};
    const gint64 start = g_get_monotonic_time();
    const clock_t cpu_start = clock();
    guint done = 0;

    while (done < units) {
        g_autofree char *name = g_strdup_printf("COST-%u", done);
        g_autoptr(OqcSample) sample = open_lot(db, name, 810);

        for (OqcLotState state = OQC_LOT_OPEN; state == OQC_LOT_OPEN; done++) {
            g_autofree char *serial = g_strdup_printf("S%u", done);
            g_autoptr(GError) error = NULL;

            oqc_virtual_module_insert(bench, product, done, NULL);
            g_autoptr(OqcVerdict) verdict =
                oqc_inspector_inspect(&inspector, sample, OQC_ORDER_DRAWING, serial, &error);
            check(verdict != NULL && verdict->attempt->outcome == OQC_OUTCOME_PASS, error);
            state = verdict->progress.counts.standing.state;
        }
    }
    printf("A committed unit on the virtual clock, simulator included (target: 3 ms)\n"
           "  %.2f ms, of which the processor %.2f ms; mean of %u\n",
           (double)(g_get_monotonic_time() - start) / MS / done,
           MS * (double)(clock() - cpu_start) / CLOCKS_PER_SEC / done, done);
}

static void report_memory(OqcDb *db, guint units)
{
    static const char plan[] = "[sampling]\n[class major]\nn = all\nac = 0\ndefects = others\n";
    const OqcPlanChange change = {.product = PRODUCT, .text = plan, .reason = "One long sample"};
    g_autoptr(GError) error = NULL;

    check(oqc_plan_in_force_revise(db, &change, &error), error);
    /* The lot is longer than a pipe holds, so the program is still running when it is measured. */
    oqc_sample_unref(open_lot(db, "LONG", (int)units + 1000));
    g_autoptr(GSubprocess) oqc = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, &error, OQC_PROGRAM,
        "--sim", "--json", "--db", oqc_db_get_path(db), "inspect", "LONG", NULL);
    check(oqc != NULL, error);

    g_autoptr(GDataInputStream) lines = g_data_input_stream_new(g_subprocess_get_stdout_pipe(oqc));
    printf("Peak memory of oqc inspect (target: 20 MiB, and level)\n");
    for (guint unit = 1; unit <= units; unit++) {
        g_autofree char *line = g_data_input_stream_read_line(lines, NULL, NULL, &error);

        check(line != NULL, error);
        if (unit % MAX(units / 5, 1) == 0)
            printf("  after %6u units: %.1f MiB\n", unit,
                   oqc_peak_mebibytes(g_subprocess_get_identifier(oqc)));
    }
    g_subprocess_force_exit(oqc);
    g_subprocess_wait(oqc, NULL, NULL);
}

static void report_with_records(guint units)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp("oqc-bench-XXXXXX", &error);

    check(folder != NULL, error);
    g_autofree char *path = g_build_filename(folder, "unit.db", NULL);
    OqcDb *db = oqc_db_open(path, OQC_DB_SIMULATED, &error);
    check(db != NULL, error);
    report_cost(db, MAX(units / 10, 1));
    report_memory(db, units);
    oqc_db_close(db);
    g_remove(path);
    g_rmdir(folder);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    gint64 units = 10000;
    const OqcMeterModel *meter = argc > 1 ? oqc_meter_model_find(argv[1], NULL) : NULL;

    if (meter != NULL) {
        report_time(argc > 2 ? argv[2] : PRODUCT, meter, 0, FALSE, TRUE);
        return EXIT_SUCCESS;
    }
    if (g_strcmp0(argv[1], "meters") == 0) {
        report_meters();
        return EXIT_SUCCESS;
    }
    check(argc < 2 || oqc_integer_parse(argv[1], 1, 100000, &units, &error), error);
    setvbuf(stdout, NULL, _IOLBF, 0);
    report_with_records((guint)units);
    printf("From an answer to the next pattern on the glass, looking for 1 s (target: 30 ms)\n");
    report_latency("spi4");
    report_latency("i2c");
    report_times();
    return EXIT_SUCCESS;
}
