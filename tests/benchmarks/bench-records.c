/* Times the everyday work on a database of UNITS units, and on one with a tenth of them.
 *
 * The large one is a year of a plant: the five products in turn, in lots of 810 with samples of 80.
 * The ERP announces each lot, and each unit has the steps and readings that the sequence records.
 * The small one is its start. */
#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "app/lot/attention/attention.h"
#include "app/lot/export.h"
#include "app/lot/judgement/sample.h"
#include "app/lot/opening.h"
#include "db/file/backup.h"
#include "db/file/open.h"
#include "db/file/verify.h"
#include "db/records/pending.h"
#include "reports/trends.h"
#include "tests/benchmarks/measure.h"

#define SAMPLE 80
#define ROUNDS 21
#define LOTS_A_TRANSACTION 100
#define YEAR (365 * G_TIME_SPAN_DAY)

static const char *const products[] = {
    "TSO12864-07", "TSO12832-00", "TOJMD013C", "AOM12864A0-0.96WW", "HP12864-05-KSBG30P096-A",
};

typedef struct {
    OqcDb *db;
    int lots;
    OqcSample *sample; /* of the lot that was opened last */
} Plant;

static GError *error;

static void check(gboolean ok)
{
    if (ok)
        return;
    fprintf(stderr, "bench-records: %s\n", error != NULL ? error->message : "wrong result");
    exit(EXIT_FAILURE);
}

static double read_clock(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* Scattered, as the serials of a random sample are. */
static char *make_serial(int lot, int position)
{
    return g_strdup_printf("SN%06d%03d", lot, position * 367 % 811);
}

/* Every third lot has one failure, which its plan accepts. */
static OqcAttempt *make_attempt(int lot, int position)
{
    static const char *const steps[] = {
        "cosmetic",  "power-up",   "response",       "ibat",
        "vcc",       "idd",        "signature",      "all-on",
        "dim",       "all-off",    "hatched-figure", "ibat-sleep",
        "idd-sleep", "power-down",
    };
    static const char *const readings[] = {"ibat", "vcc", "idd", "ibat-sleep", "idd-sleep"};
    static const char *const signature[] = {"signature-black", "signature-all-on",
                                            "signature-missing", "signature-excess"};
    const double value = 0.02 + 1e-6 * ((lot * 31 + position * 17) % 1000);
    OqcAttempt *attempt = oqc_attempt_new();

    attempt->position = position;
    attempt->serial = make_serial(lot, position);
    attempt->outcome = lot % 3 == 0 && position == 7 ? OQC_OUTCOME_FAIL : OQC_OUTCOME_PASS;
    oqc_record_set_text(&attempt->fixture, "OQC fixture 1.0.0 virtual");
    oqc_record_set_text(&attempt->meter, "FLUKE,8846A,SIMULATED,08/02/10-11:53");
    for (guint i = 0; i < G_N_ELEMENTS(steps); i++)
        oqc_attempt_add_step(attempt, &(OqcStep){steps[i], OQC_STEP_PASSED});
    for (guint i = 0; i < G_N_ELEMENTS(readings); i++)
        oqc_attempt_add_reading(
            attempt, &(OqcReading){readings[i], value, "A", NAN, 0.032, OQC_STEP_PASSED});
    for (guint i = 0; i < G_N_ELEMENTS(signature); i++)
        oqc_attempt_add_signature(attempt, &(OqcReading){signature[i], value, "A", NAN, NAN});
    if (attempt->outcome == OQC_OUTCOME_FAIL)
        oqc_attempt_add_defect(attempt,
                               &(OqcDefect){"missing-line", "major", "all-on", lot % 32, -1});
    return attempt;
}

static void open_lot(Plant *plant, int round)
{
    g_autofree char *name = g_strdup_printf("LOT%06d", plant->lots);
    const OqcLotRequest request = {
        .name = name, .product = products[plant->lots % G_N_ELEMENTS(products)], .size = 810};
    OqcPendingLot announced = {.name = name, .product = request.product, .size = request.size};

    check(oqc_db_add_pending_lot(plant->db, &announced, &error));
    g_autoptr(OqcLot) lot = oqc_lot_open(plant->db, &request, &error);

    check(lot != NULL);
    g_clear_pointer(&plant->sample, oqc_sample_unref);
    plant->sample = oqc_sample_load(plant->db, name, &error);
    check(plant->sample != NULL);
    plant->lots++;
}

static void commit_unit(Plant *plant, int round)
{
    g_autoptr(OqcAttempt) attempt = make_attempt(plant->lots - 1, round + 1);

    check(oqc_sample_record(plant->sample, plant->db, attempt, NULL, &error));
}

/* Only the last unit goes through the lot's workflow, which then decides it. */
static void add_lot(Plant *plant)
{
    open_lot(plant, 0);
    const OqcLot *lot = oqc_sample_get_lot(plant->sample);
    for (int position = 1; position < SAMPLE; position++) {
        g_autoptr(OqcAttempt) attempt = make_attempt(plant->lots - 1, position);

        oqc_record_set_text(&attempt->lot, lot->record.id);
        oqc_record_set_text(&attempt->product, lot->product);
        check(oqc_db_add_attempt(plant->db, attempt, &error));
    }
    commit_unit(plant, SAMPLE - 1);
}

static void grow(Plant *plant, int lots, gint64 start, GTimeSpan spacing)
{
    while (plant->lots < lots) {
        g_autoptr(OqcTransaction) transaction = oqc_db_begin(plant->db, &error);

        check(transaction != NULL);
        for (int i = 0; i < LOTS_A_TRANSACTION && plant->lots < lots; i++) {
            oqc_db_set_time(plant->db, start + plant->lots * spacing);
            add_lot(plant);
        }
        check(oqc_transaction_commit(transaction, &error));
    }
    oqc_db_set_time(plant->db, 0);
}

/* A different finished lot in each round, so that none is in SQLite's cache. */
static int pick_lot(const Plant *plant, int round)
{
    return (plant->lots - ROUNDS) * round / ROUNDS;
}

static void find_serial(Plant *plant, int round)
{
    g_autofree char *serial = make_serial(pick_lot(plant, round), round + 1);
    g_autoptr(GPtrArray) found = oqc_db_find_serial(plant->db, serial, NULL, &error);

    check(found != NULL && found->len == 1);
}

static void list_lots(Plant *plant, int round)
{
    g_autoptr(GPtrArray) lots = oqc_db_list_lots(plant->db, &(OqcLotFilter){.limit = 100}, &error);

    check(lots != NULL && lots->len > 0);
}

static void export_lot(Plant *plant, int round)
{
    g_autofree char *name = g_strdup_printf("LOT%06d", pick_lot(plant, round));
    g_autoptr(OqcLot) lot = oqc_db_find_lot(plant->db, name, &error);
    check(lot != NULL);
    g_auto(GStrv) paths = oqc_export_lot(plant->db, lot->record.id, OQC_REPORT_CSV, ".", &error);

    check(paths != NULL);
}

static void open_database(Plant *plant, int round)
{
    g_autoptr(OqcDb) db = oqc_db_open(oqc_db_get_path(plant->db), OQC_DB_SIMULATED, &error);

    check(db != NULL);
}

static void search_lots(Plant *plant, int round)
{
    g_autofree char *name = g_strdup_printf("lot%06d", pick_lot(plant, round));
    g_autoptr(GPtrArray) lots =
        oqc_db_list_lots(plant->db, &(OqcLotFilter){.text = name, .limit = 100}, &error);

    check(lots != NULL && lots->len == 1);
}

static void list_pending(Plant *plant, int round)
{
    g_autoptr(GPtrArray) pending = oqc_db_list_pending_lots(plant->db, &error);

    check(pending != NULL && pending->len == 0);
}

static void list_attention(Plant *plant, int round)
{
    g_autoptr(OqcConfig) config = oqc_config_new(NULL);
    g_autoptr(GPtrArray) items = oqc_attention_list(plant->db, config, &error);

    check(items != NULL);
}

static void read_trends(Plant *plant, int round)
{
    const OqcLotFilter filter = {.product = products[round % G_N_ELEMENTS(products)],
                                 .from = g_get_real_time() - YEAR - G_TIME_SPAN_DAY};
    g_autoptr(OqcTrends) trends = oqc_db_get_trends(plant->db, &filter, &error);

    check(trends != NULL && trends->series->len > 0);
    for (guint i = 0; i < trends->series->len; i++)
        oqc_trends_get_statistics(trends->series->pdata[i]);
}

/* The two take turns, so that whatever else the machine does falls on both. */
static void measure(Plant plants[2], const char *what, void (*work)(Plant *, int),
                    const char *target)
{
    double elapsed[2][ROUNDS], processor[2][ROUNDS];

    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < 2; i++) {
            elapsed[i][round] = -read_clock(CLOCK_MONOTONIC);
            processor[i][round] = -read_clock(CLOCK_PROCESS_CPUTIME_ID);
            work(&plants[i], round);
            processor[i][round] += read_clock(CLOCK_PROCESS_CPUTIME_ID);
            elapsed[i][round] += read_clock(CLOCK_MONOTONIC);
        }
    }
    printf("%-22s %8.2f %8.2f %8.2f %8.2f %6.2f  %s\n", what, oqc_median(elapsed[0], ROUNDS),
           oqc_median(processor[0], ROUNDS), oqc_median(elapsed[1], ROUNDS),
           oqc_median(processor[1], ROUNDS),
           oqc_median(elapsed[1], ROUNDS) / oqc_median(elapsed[0], ROUNDS), target);
    fflush(stdout);
}

static void time_keeping(Plant *plant)
{
    const double start = read_clock(CLOCK_MONOTONIC);
    check(oqc_db_backup(plant->db, "backup.db", &error));
    const double copied = read_clock(CLOCK_MONOTONIC);
    check(oqc_db_verify("backup.db", NULL, NULL, &error));

    printf("The small one is backed up in %.1f s and verified in %.1f s.\n", (copied - start) / 1e3,
           (read_clock(CLOCK_MONOTONIC) - copied) / 1e3);
}

static void remove_files(void)
{
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);

    for (const char *name = NULL; (name = g_dir_read_name(folder)) != NULL;)
        g_unlink(name);
}

int main(int argc, char **argv)
{
    static const char *const level = "100 ms, and a ratio under 2";
    guint64 units = 1000000;

    check(argc < 2 || g_ascii_string_to_unsigned(argv[1], 10, 20000, 50000000, &units, &error));
    /* Here rather than in /tmp, which may be in memory. */
    char folder[] = "bench-records-XXXXXX";
    check(g_mkdtemp(folder) != NULL && g_chdir(folder) == 0);

    const int lots = (int)units / SAMPLE;
    const gint64 start = g_get_real_time() - YEAR;
    Plant plants[2] = {{.lots = lots / 10}, {oqc_db_open("large.db", OQC_DB_SIMULATED, &error)}};
    check(plants[1].db != NULL);
    grow(&plants[1], lots / 10, start, YEAR / lots);
    check(oqc_db_backup(plants[1].db, "small.db", &error));
    grow(&plants[1], lots, start, YEAR / lots);
    oqc_db_close(plants[1].db);
    plants[0].db = oqc_db_open("small.db", OQC_DB_SIMULATED, &error);
    check(plants[0].db != NULL);
    plants[1].db = oqc_db_open("large.db", OQC_DB_SIMULATED, &error);

    GStatBuf status;
    check(plants[1].db != NULL && g_stat("large.db", &status) == 0);
    printf("%d units take %.0f MB. Medians of %d, in ms, elapsed and on the processor:\n",
           lots * SAMPLE, (double)status.st_size / 1e6, ROUNDS);
    printf("%-22s %11d units %11d units %6s  %s\n", "", lots / 10 * SAMPLE, lots * SAMPLE, "ratio",
           "target");
    measure(plants, "Open a lot", open_lot, level);
    measure(plants, "Commit a unit", commit_unit, level);
    measure(plants, "Find a serial", find_serial, level);
    measure(plants, "List 100 lots", list_lots, level);
    measure(plants, "Export a lot as CSV", export_lot, level);
    measure(plants, "List pending lots", list_pending, "100 ms");
    measure(plants, "Needs attention", list_attention, "100 ms");
    measure(plants, "A product's trends", read_trends, "1000 ms");
    measure(plants, "Open the database", open_database, "");
    measure(plants, "Search all lots", search_lots, "100 ms");
    time_keeping(&plants[0]);

    for (int i = 0; i < 2; i++) {
        oqc_sample_unref(plants[i].sample);
        oqc_db_close(plants[i].db);
    }
    remove_files();
    return g_chdir("..") == 0 && g_rmdir(folder) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
