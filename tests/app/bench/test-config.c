#include "app/bench/config.h"
#include "app/common/error.h"
#include "app/records.h"
#include "db/people/people.h"
#include "db/records/act.h"
#include "tests/db/shelf.h"

#include <glib/gstdio.h>

#define BENCH "[fixture]\nport = /dev/ttyACM0\n[meter]\nport = /dev/ttyUSB0\n"

static OqcConfig *load(const char *text)
{
    g_autoptr(GError) error = NULL;

    if (text != NULL)
        oqc_test_write_file("s.conf", text);
    OqcConfig *config = oqc_config_load("s.conf", &error);
    assert_no_error(error);
    return config;
}

static char *read_example(gboolean with_every_key)
{
    g_autofree char *path = oqc_test_source_path("app/bench/station.conf.example");
    g_autofree char *text = oqc_test_read_file(path);
    g_autoptr(GRegex) comment = g_regex_new("^#(?=[a-z])", G_REGEX_MULTILINE, 0, NULL);

    return g_regex_replace(comment, text, -1, 0, with_every_key ? "" : "#", 0, NULL);
}

static void replace(char **setting, const char *value)
{
    g_free(*setting);
    *setting = g_strdup(value);
}

START_TEST(the_example_as_shipped_is_the_defaults)
{
    g_autofree char *text = read_example(FALSE);
    g_autoptr(OqcConfig) example = load(text);
    g_autoptr(OqcConfig) missing = oqc_config_load(NULL, NULL);

    ck_assert(oqc_config_equal(example, missing));
    ck_assert(!oqc_config_has_bench(example));
    ck_assert_ptr_null(oqc_config_load("missing.conf", NULL));
}
END_TEST

START_TEST(every_key_of_the_example_is_read_and_written)
{
    g_autofree char *text = read_example(TRUE);
    g_autoptr(OqcConfig) config = load(text);

    ck_assert(oqc_config_has_bench(config));
    ck_assert_str_eq(config->meter.model->title, "Fluke 8846A");
    ck_assert_str_eq(config->meter.serial, "1234567");
    ck_assert(config->meter.line.baud == 9600 && config->meter.line.parity == 'N');
    ck_assert_double_eq_tol(config->meter.range_error, 0.00025, 1e-12);
    ck_assert_str_eq(config->gpio.pins[OQC_GPIO_ENABLE].line, "GPIO26");
    ck_assert(config->gpio.pins[OQC_GPIO_LID].active_low);
    ck_assert(!config->gpio.pins[OQC_GPIO_ENABLE].active_low);

    ck_assert_int_eq(g_unlink("s.conf"), 0);
    assert_done(oqc_config_save(config, &error));
    g_autoptr(OqcConfig) saved = load(NULL);
    ck_assert(oqc_config_equal(saved, config));
}
END_TEST

START_TEST(a_described_meter_is_kept_by_its_path)
{
    g_autofree char *path = oqc_test_source_path("app/bench/example.meter");
    g_autofree char *text = g_strdup_printf("[meter]\nfile = %s\nterminals = Rear\n", path);
    g_autoptr(OqcConfig) config = load(text);

    ck_assert_int_eq(g_unlink("s.conf"), 0);
    assert_done(oqc_config_save(config, &error));
    g_autoptr(OqcConfig) saved = load(NULL);
    ck_assert_str_eq(saved->meter.model->title, "Virtual DMM");
    ck_assert(saved->meter.uses_rear);
}
END_TEST

START_TEST(a_file_from_notepad_is_read)
{
    g_autoptr(OqcConfig) config =
        load("\xef\xbb\xbf[Meter]\r\nModel = GDM-8342 \r\nBaud=Auto\r\nframing = 7e2\r\n"
             "serial = 0012\r\ncalibration-due = 2027/6/3\r\n\r\n"
             "[GPIO]\r\nchip = x\r\ndebounce = 2,5 ms\r\nbuzzer = 4; Active-Low\r\n");

    ck_assert_str_eq(config->meter.model->name, "gdm-8342");
    ck_assert(config->meter.line.baud == 0 && config->meter.line.parity == 'E');
    ck_assert_str_eq(config->meter.serial, "0012");
    ck_assert_str_eq(config->calibration_due, "2027-06-03");
    ck_assert_int_eq(config->gpio.debounce, 2500);
    ck_assert(config->gpio.pins[OQC_GPIO_BUZZER].active_low);
}
END_TEST

START_TEST(a_mistake_is_named_with_its_line)
{
    static const char *const cases[][3] = {
        {"[meter]\nprot = /dev/ttyUSB0\n", "s.conf:2", "prot"},
        {"[meter]\nport = COM3\n", "s.conf:2", "tcp:HOST:PORT"},
        {"[meter]\nmodel = ut61e\n", "s.conf:2", "owon-xdm1041"},
        {"[meter]\nfile = a.meter\n", "s.conf:2", "full path"},
        {"[meter]\nfile = ~/missing.meter\n", "s.conf:2", "missing.meter"},
        {"[meter]\nmodel = scpi\nfile = ~/a.meter\n", "s.conf:3", "not both"},
        {"[meter]\nbaud = 96\n", "s.conf:2", "300"},
        {"[meter]\nframing = 8N\n", "s.conf:2", "8N1"},
        {"[meter]\ncalibration-due = 03/06/2027\n", "s.conf:2", "03/06/2027"},
        {"[meter]\ncalibration-due = 2027-02-30\n", "s.conf:2", "2027-02-30"},
        {"[meter]\nlowest-range = 1 mA\n", "s.conf:1", "error-of-range"},
        {"[fixture]\nport = /dev/a\n[meter]\nport = /dev/a\n", "s.conf:4", "fixture's port"},
        {"[gpio]\nlid = 4\n", "s.conf:2", "label"},
        {"[gpio]\nchip = x\nlid = 4\nenable = 4\n", "s.conf:4", "already used for lid"},
        {"[gpio]\nchip = x\nlid = 4, low\n", "s.conf:3", "active-low"},
        {"[gpio]\ndebounce = 20 s\n", "s.conf:2", "500 ms"},
        {"[export]\nfolder = reports\n", "s.conf:2", "full path"},
        {"[export]\nformats = csv, xls\n", "s.conf:2", "xls"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        ck_assert_msg(oqc_config_parse(cases[i][0], "s.conf", &error) == NULL, "%s", cases[i][0]);
        ck_assert(g_error_matches(error, OQC_ERROR, OQC_ERROR_INPUT));
        assert_contains(error->message, cases[i][1]);
        assert_contains(error->message, cases[i][2]);
    }
}
END_TEST

START_TEST(calibration_holds_to_the_end_of_its_local_day)
{
    g_setenv("TZ", "CST-8", TRUE);
    g_autoptr(OqcConfig) config = load("[meter]\ncalibration-due = 2027-06-30\n");
    g_autoptr(GDateTime) end = g_date_time_new_utc(2027, 6, 30, 16, 0, 0);

    ck_assert_int_eq(oqc_config_calibration_end(config),
                     g_date_time_to_unix(end) * G_TIME_SPAN_SECOND);
}
END_TEST

START_TEST(saving_keeps_comments_and_keeps_text_as_text)
{
    static const char name[] = "线 #1; \\n \"A\"\n[gpio]\nchip = x";
    g_autoptr(OqcConfig) config = load("# Ours\n[meter]\n# Bought in May\nBaud=4800\nasset = 7\n");
    GStatBuf status;

    replace(&config->station_name, name);
    replace(&config->meter_asset, NULL);
    assert_done(oqc_config_save(config, &error));

    g_autofree char *text = oqc_test_read_file("s.conf");
    g_autoptr(OqcConfig) saved = load(NULL);
    assert_contains(text, "# Ours\n[meter]\n# Bought in May\nBaud=4800\n");
    ck_assert_str_eq(saved->station_name, name);
    ck_assert(saved->gpio.chip == NULL && saved->meter_asset == NULL);
    ck_assert(g_stat("s.conf", &status) == 0 && (status.st_mode & 077) == 0);
}
END_TEST

START_TEST(a_refused_save_leaves_the_file_alone)
{
    static const char *const files[] = {BENCH, "[meter]\nhalf edited\n"};
    g_autoptr(OqcConfig) config = load(BENCH);

    oqc_test_write_file("s.conf", files[_i]);
    replace(&config->meter_port, _i == 0 ? "COM3" : "/dev/ttyUSB1");
    ck_assert(!oqc_config_save(config, NULL));

    g_autofree char *text = oqc_test_read_file("s.conf");
    ck_assert_str_eq(text, files[_i]);
}
END_TEST

START_TEST(each_changed_key_is_audited)
{
    g_autoptr(OqcDb) db = shelf_open_production("r.db");
    g_autoptr(OqcConfig) old = load(BENCH "calibration-due = 2020-01-31\n");
    g_autoptr(OqcConfig) new = oqc_config_copy(old);

    replace(&new->calibration_due, "2021-01-31");
    replace(&new->sync_server, "service=oqc");
    oqc_test_write_file("s.conf", BENCH "calibration-due = 2020-01-31\nasset = meanwhile\n");
    g_autoptr(OqcConfig) saved = NULL;
    assert_done(saved = oqc_config_change(db, old, new, "Calibrated", &error));
    g_autoptr(OqcConfig) loaded = load(NULL);
    ck_assert_str_eq(loaded->calibration_due, "2021-01-31");
    ck_assert_str_eq(loaded->meter_asset, "meanwhile");
    ck_assert(oqc_config_equal(saved, loaded));

    g_autoptr(GPtrArray) acts = oqc_db_list_acts(db, "change-settings", NULL, NULL);
    ck_assert_uint_eq(acts->len, 2);
    const OqcAct *server = acts->pdata[0];
    const OqcAct *date = acts->pdata[1];
    ck_assert_str_eq(server->subject, "sync.server");
    ck_assert_str_eq(date->value, "2020-01-31 → 2021-01-31");
    ck_assert_str_eq(date->reason, "Calibrated");
}
END_TEST

START_TEST(only_qa_at_the_real_bench_moves_the_calibration_date)
{
    g_autoptr(OqcDb) production = shelf_open_production("r.db");
    g_autoptr(OqcDb) simulated = shelf_open("s.db", OQC_DB_SIMULATED);
    g_autoptr(OqcConfig) old = load(BENCH);
    g_autoptr(OqcConfig) new = oqc_config_copy(old);

    assert_done(oqc_db_add_person(production, &(OqcAccount){"op", .pin = "9876"}, &error));
    assert_done(oqc_db_sign_in(production, "op", "9876", &error));
    replace(&new->calibration_due, "2099-01-01");
    ck_assert_ptr_null(oqc_config_change(production, old, new, "Why not", NULL));
    ck_assert_ptr_null(oqc_config_change(simulated, old, new, "Why not", NULL));
    g_autofree char *text = oqc_test_read_file("s.conf");
    ck_assert_str_eq(text, BENCH);

    replace(&new->calibration_due, NULL);
    new->virtual_bench.meter = oqc_meter_model_find("34401a", NULL);
    g_autoptr(OqcConfig) saved = oqc_config_change(simulated, old, new, "Training", NULL);
    ck_assert_str_eq(saved->virtual_bench.meter->name, "34401a");
}
END_TEST

START_TEST(real_records_guard_the_settings_of_a_desk_with_no_bench)
{
    g_autoptr(OqcDb) simulated = shelf_open("s.db", OQC_DB_SIMULATED);
    g_autoptr(OqcConfig) old = load("");
    g_autoptr(OqcConfig) new = oqc_config_copy(old);
    g_autoptr(OqcDb) production = NULL;

    ck_assert(!oqc_config_is_guarded(simulated, old));
    assert_done(production = oqc_records_open(NULL, FALSE, &error));
    replace(&new->calibration_due, "2099-01-01");
    ck_assert_ptr_null(oqc_config_change(simulated, old, new, "Why not", NULL));
    g_autofree char *text = oqc_test_read_file("s.conf");
    ck_assert_str_eq(text, "");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("config");
    TCase *reading = oqc_test_case(suite, "reading");
    TCase *saving = oqc_test_case(suite, "saving");

    tcase_add_test(reading, the_example_as_shipped_is_the_defaults);
    tcase_add_test(reading, every_key_of_the_example_is_read_and_written);
    tcase_add_test(reading, a_file_from_notepad_is_read);
    tcase_add_test(reading, a_described_meter_is_kept_by_its_path);
    tcase_add_test(reading, a_mistake_is_named_with_its_line);
    tcase_add_test(reading, calibration_holds_to_the_end_of_its_local_day);
    tcase_add_test(saving, saving_keeps_comments_and_keeps_text_as_text);
    tcase_add_loop_test(saving, a_refused_save_leaves_the_file_alone, 0, 2);
    tcase_add_test(saving, each_changed_key_is_audited);
    tcase_add_test(saving, only_qa_at_the_real_bench_moves_the_calibration_date);
    tcase_add_test(saving, real_records_guard_the_settings_of_a_desk_with_no_bench);
    return suite;
}
