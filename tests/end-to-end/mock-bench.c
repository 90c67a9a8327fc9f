#include "tests/end-to-end/mock-bench.h"

#include "tests/support/test.h"

#include <sqlite3.h>

#define PRODUCT "TSO12864-07"
#define DATABASE "records.db"
#define STATION "--db", DATABASE, "--config", "station.conf", "--user", "qa1", "--pin-file", "pin"

static OqcLink *connect_fixture(gpointer data, GError **error)
{
    return oqc_sim_fixture_open(((OqcMockBench *)data)->fixture, error);
}

static OqcLink *connect_meter(gpointer data, GError **error)
{
    return oqc_sim_meter_connect(((OqcMockBench *)data)->meter, error);
}

static double read_terminals(gpointer fixture, OqcMeterFunction function, gint64 from, gint64 to)
{
    return function == OQC_METER_CURRENT ? oqc_sim_fixture_amps(fixture, from, to)
                                         : oqc_sim_fixture_volts(fixture, from, to);
}

static double read_shunt(gpointer meter)
{
    return oqc_sim_meter_shunt(meter);
}

static void expect_success(OqcTestRun *run)
{
    ck_assert_msg(run->status == 0, "status %d: %s", run->status, run->err);
    oqc_test_run_free(run);
}

static void drop_signature(void)
{
    const char *profile = oqc_test_change_profile(PRODUCT, "\nuse = advice", "\nuse = off");

    expect_success(
        oqc_test_run("product", "import", profile, "--reason", "Quicker", STATION, NULL));
}

static void set_up_station(const OqcMockBench *bench, const char *bus, const char *supply,
                           gboolean with_signature)
{
    g_autofree char *settings = g_strdup_printf(
        "[fixture]\nport = %s\n"
        "[meter]\nport = %s\nbaud = 115200\nasset = M-17\ncalibration-due = 2099-12-31\n"
        "[gpio]\nchip = pinctrl-rp1\nlid = %d, active-high\npass-pedal = %d, active-high\n"
        "pass-lamp = %d\nfail-lamp = %d\nenable = %d\n",
        oqc_mock_tty_path(bench->fixture_port), oqc_mock_tty_path(bench->meter_port), OQC_LINE_LID,
        OQC_LINE_PASS_PEDAL, OQC_LINE_PASS_LAMP, OQC_LINE_FAIL_LAMP, OQC_LINE_ENABLE);

    oqc_test_write_file("station.conf", settings);
    oqc_test_write_file("pin", "402817\n");
    expect_success(
        oqc_test_run("user", "add", "qa1", "--new-pin-file", "pin", "--db", DATABASE, NULL));
    if (!with_signature)
        drop_signature();
    expect_success(oqc_test_run("lot", "open", "L1", "--product", PRODUCT, "--size", "810", "--bus",
                                bus, "--supply", supply, STATION, NULL));
    expect_success(oqc_test_run("lot", "room", "L1", "--temperature", "23", "--humidity", "50",
                                "--checklist", STATION, NULL));
}

OqcMockBench *oqc_mock_bench_new(const char *bus, const char *supply, gboolean with_signature)
{
    OqcMockBench *bench = g_new0(OqcMockBench, 1);

    /* umockdev logs a critical message when a program is killed in the middle of an ioctl. */
    g_log_set_always_fatal(G_LOG_FATAL_MASK);
    g_log_set_fatal_mask(G_LOG_DOMAIN, G_LOG_LEVEL_CRITICAL);
    bench->clock = oqc_clock_new_real();
    bench->fixture = oqc_sim_fixture_new(bench->clock);
    bench->meter = oqc_sim_meter_new(OQC_SIM_METER_DEFAULT, bench->clock, 1, read_terminals,
                                     bench->fixture, NULL);
    oqc_sim_fixture_watch_shunt(bench->fixture, read_shunt, bench->meter);
    bench->said = g_string_new(NULL);

    bench->bed = oqc_mock_bed_new();
    bench->gpio = oqc_mock_gpio_new(bench->bed, 4, "pinctrl-rp1");
    oqc_mock_gpio_drive(bench->gpio, OQC_LINE_LID, TRUE);
    bench->fixture_port = oqc_mock_tty_new(bench->bed, 0, connect_fixture, bench);
    bench->meter_port = oqc_mock_tty_new(bench->bed, 1, connect_meter, bench);
    set_up_station(bench, bus, supply, with_signature);
    return bench;
}

static void unload(OqcMockBench *bench)
{
    const char *violation = oqc_sim_fixture_violation(bench->fixture);

    if (violation == NULL && bench->panel != NULL)
        violation = oqc_sim_panel_violation(bench->panel);
    ck_assert_msg(violation == NULL, "violation: %s", violation);
    ck_assert(!oqc_sim_fixture_is_powered(bench->fixture));
    oqc_sim_fixture_insert(bench->fixture, NULL);
    g_clear_pointer(&bench->panel, oqc_sim_panel_free);
}

void oqc_mock_bench_free(OqcMockBench *bench)
{
    ck_assert_ptr_null(bench->program);
    oqc_mock_tty_free(bench->fixture_port);
    oqc_mock_tty_free(bench->meter_port);
    oqc_mock_gpio_free(bench->gpio);
    oqc_mock_bed_free(bench->bed);
    unload(bench);
    oqc_sim_meter_free(bench->meter);
    oqc_sim_fixture_free(bench->fixture);
    oqc_clock_free(bench->clock);
    g_string_free(bench->said, TRUE);
    g_free(bench);
}

void oqc_mock_bench_load(OqcMockBench *bench, const char *faults)
{
    g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();
    OqcSimModule module;
    OqcSimFaults parsed;

    unload(bench);
    ck_assert(oqc_sim_module_find(PRODUCT, &module) && oqc_sim_faults_parse(faults, &parsed, NULL));
    bench->panel = oqc_sim_panel_new(&module, 1, &parsed);
    oqc_sim_fixture_insert(bench->fixture, bench->panel);
}

gboolean oqc_mock_bench_is_powered(OqcMockBench *bench)
{
    g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();

    return oqc_sim_fixture_is_powered(bench->fixture);
}

void oqc_mock_bench_start(OqcMockBench *bench)
{
    g_autofree char *oqc = oqc_test_build_path("oqc");
    g_autoptr(GError) error = NULL;

    bench->program =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                             G_SUBPROCESS_FLAGS_STDERR_PIPE,
                         &error, oqc, "inspect", "L1", "--json", STATION, NULL);
    assert_no_error(error);
    bench->prompts = g_data_input_stream_new(g_subprocess_get_stderr_pipe(bench->program));
    bench->verdicts = g_data_input_stream_new(g_subprocess_get_stdout_pipe(bench->program));
}

/* A question ends with its choices in brackets. FALSE when the program has ended instead. */
static gboolean read_to_question(OqcMockBench *bench)
{
    for (;;) {
        g_autofree char *line = g_data_input_stream_read_line(bench->prompts, NULL, NULL, NULL);

        if (line == NULL)
            return FALSE;
        g_string_append_printf(bench->said, "%s\n", line);
        if (g_str_has_prefix(line, "  ["))
            return TRUE;
    }
}

const char *oqc_mock_bench_listen(OqcMockBench *bench)
{
    const gsize from = bench->said->len;

    ck_assert_msg(read_to_question(bench), "it ended with: %.1500s", bench->said->str + from);
    return bench->said->str + from;
}

void oqc_mock_bench_type(OqcMockBench *bench, const char *line)
{
    ck_assert(g_output_stream_printf(g_subprocess_get_stdin_pipe(bench->program), NULL, NULL, NULL,
                                     "%s\n", line));
}

char *oqc_mock_bench_take_verdict(OqcMockBench *bench)
{
    return g_data_input_stream_read_line(bench->verdicts, NULL, NULL, NULL);
}

int oqc_mock_bench_wait(OqcMockBench *bench)
{
    g_autoptr(GSubprocess) program = g_steal_pointer(&bench->program);

    while (read_to_question(bench))
        continue;
    g_autofree char *unread = oqc_mock_bench_take_verdict(bench);
    ck_assert_msg(unread == NULL, "an unexpected verdict: %s", unread);
    ck_assert(g_subprocess_wait(program, NULL, NULL));
    g_clear_object(&bench->prompts);
    g_clear_object(&bench->verdicts);
    return g_subprocess_get_if_exited(program) ? g_subprocess_get_exit_status(program)
                                               : 128 + g_subprocess_get_term_sig(program);
}

static int add_row(void *text, int count, char **values, char **names)
{
    for (int i = 0; i < count; i++)
        g_string_append_printf(text, "%s ", values[i] != NULL ? values[i] : "null");
    return 0;
}

char *oqc_mock_bench_query(const char *sql)
{
    GString *text = g_string_new(NULL);
    sqlite3 *db = NULL;

    ck_assert_int_eq(sqlite3_open_v2(DATABASE, &db, SQLITE_OPEN_READWRITE, NULL), SQLITE_OK);
    sqlite3_busy_timeout(db, 60000);
    ck_assert_msg(sqlite3_exec(db, sql, add_row, text, NULL) == SQLITE_OK, "%s",
                  sqlite3_errmsg(db));
    sqlite3_close(db);
    return g_strchomp(g_string_free(text, FALSE));
}
