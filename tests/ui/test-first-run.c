/* From the welcome screen to a lit module, with a virtual starter bench behind a mocked USB port.
 */
#include "app/bench/config.h"
#include "drivers/sim/fixture/fixture.h"
#include "tests/drivers/firmware/blank-mega.h"
#include "tests/support/mock/tty.h"
#include "tests/ui/operator.h"
#include <glib/gstdio.h>

static OqcClock *bench_clock;
static OqcSimFixture *fixture;
static OqcSimPanel *panel;
static OqcMockBed *bed;
static OqcMockTty *tty;

static OqcLink *connect_fixture(gpointer data, GError **error)
{
    return oqc_sim_fixture_open(fixture, error);
}

static void set_up(void)
{
    OqcSimModule module;

    g_log_set_always_fatal(G_LOG_FATAL_MASK);
    g_log_set_fatal_mask(G_LOG_DOMAIN, G_LOG_LEVEL_CRITICAL);
    ck_assert(oqc_sim_module_find("SSD1306-0.96-4PIN", &module));
    bench_clock = oqc_clock_new_real();
    fixture = oqc_sim_fixture_new(bench_clock);
    panel = oqc_sim_panel_new(&module, 1, NULL);
    oqc_sim_fixture_insert(fixture, panel);
    oqc_sim_fixture_set_board(fixture, OQC_BOARD_BLANK);
    bed = oqc_mock_bed_new();
}

static void tear_down(void)
{
    oqc_ui_stop();
    oqc_mock_tty_free(tty);
    oqc_mock_bed_free(bed);
    ck_assert(!oqc_sim_fixture_is_powered(fixture));
    ck_assert_pstr_eq(oqc_sim_panel_violation(panel), NULL);
    oqc_sim_fixture_free(fixture);
    oqc_sim_panel_free(panel);
    oqc_clock_free(bench_clock);
}

static void wire(OqcSimInaChip sensor, uint8_t faults)
{
    g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();

    oqc_sim_fixture_set_board(fixture, OQC_BOARD_STARTER);
    oqc_sim_fixture_fit_sensor(fixture, sensor, 0.015);
    oqc_sim_fixture_break_wires(fixture, faults);
}

static gboolean is_lit(gconstpointer data)
{
    g_autoptr(GMutexLocker) locker = oqc_mock_cables_lock();

    return oqc_sim_fixture_is_powered(fixture) && oqc_sim_panel_is_on(panel);
}

static void light_a_module(void)
{
    oqc_ui_start(&(OqcOptions){0});
    oqc_ui_look("welcome-first-run");
    oqc_ui_click("_Light a Real Module");
    oqc_ui_wait_for("Make the First Account");
    oqc_ui_type("qa1\n2468\n2468\n");
    oqc_ui_wait_for("No serial port is found. Plug the Mega in, with a USB cable that carries "
                    "data, and look again.");
    tty = oqc_mock_tty_new(bed, 0, connect_fixture, NULL);
    oqc_ui_click("_Look Again");
    oqc_ui_wait_for("/dev/ttyUSB0");
    oqc_ui_look("first-run");

    oqc_ui_click("_Test the Wires");
    oqc_ui_wait_for("Mend this, and test again.");
    ck_assert(oqc_ui_shows(" 2 "));
    wire(OQC_SIM_INA228, OQC_WIRE_DATA);
    oqc_ui_click("Test _Again");
    oqc_ui_wait_for("The wire from pin 7 to the level shifter's B2 is open.");
    oqc_ui_look("first-run-fault");
    wire(OQC_SIM_INA228, 0);
    oqc_ui_click("Test _Again");
    oqc_ui_wait_for("Does the module show this?");
    ck_assert(oqc_ui_shows("3C"));
    oqc_ui_wait_until(is_lit, NULL, "a lit module");
    oqc_ui_look("first-run-lit");
    oqc_ui_click("_Yes, Save the Settings");
    oqc_ui_wait_for("The bench is set up. Go to Inspect, and open a lot.");
}

/* With no sensor in the settings, the lit current is a gap. */
static void inspect_a_unit(OqcConfig *settings)
{
    g_free(settings->meter_port);
    settings->meter_port = g_strdup(OQC_CONFIG_PORT_NONE);
    oqc_context_set_config(oqc_ui_context(), settings);
    oqc_ui_click("Inspect");
    oqc_ui_open_lot("L1", "TSO12864-07", "50");
    oqc_ui_wait_for("pump”");
    oqc_ui_look("starter-refusal");
    oqc_ui_open_lot("L1", "SSD1306-0.96-4PIN", "50");
    oqc_ui_await("Accept the Gaps…");
    oqc_ui_look("starter-gaps");
    oqc_ui_click("Accept the Gaps…");
    oqc_ui_wait_for("Accept This Bench’s Gaps?");
    oqc_ui_look("starter-gaps-reason");
    oqc_ui_fill("Reason", "Only the picture matters\n");
    oqc_ui_answer("No Marks", PASS_KEY);
    oqc_ui_await_pattern(1);
    oqc_ui_look("starter-pattern");
    oqc_ui_pass_rest();
    oqc_ui_wait_for("PASS");
}

START_TEST(leads_from_nothing_to_an_inspected_unit)
{
    set_up();
    light_a_module();

    g_autoptr(OqcConfig) saved = oqc_config_load(NULL, NULL);
    ck_assert_str_eq(saved->fixture_port, oqc_mock_tty_path(tty));
    ck_assert_int_eq(oqc_config_gauge(saved), OQC_GAUGE_SENSOR);
    ck_assert_uint_eq(saved->shunt_milliohms, 15);

    oqc_ui_click("Set-Up");
    oqc_ui_look("bench-support");
    oqc_ui_click("Save a S_upport File…");
    oqc_ui_choose_path("support.txt");
    oqc_ui_wait_for("The support file is saved. It holds no PIN, badge or password.");

    g_autofree char *support = oqc_test_read_file("support.txt");
    assert_contains(support, "INA228");
    inspect_a_unit(saved);
    tear_down();
}
END_TEST

static void load_firmware(const char *outcome)
{
    oqc_ui_start(&(OqcOptions){0});
    oqc_ui_click("_Light a Real Module");
    oqc_ui_wait_for("Make the First Account");
    oqc_ui_type("qa1\n2468\n2468\n");
    oqc_ui_wait_for("/dev/ttyUSB0");
    oqc_ui_click("Load _Firmware");
    oqc_ui_wait_for(outcome);
    oqc_ui_look("first-run-firmware");
    tear_down();
}

START_TEST(loads_the_firmware_into_a_blank_mega)
{
    g_autoptr(OqcBlankMega) board = oqc_blank_mega_new();

    set_up();
    tty = oqc_mock_tty_new(bed, 0, oqc_blank_mega_connect, board);
    load_firmware("The firmware is loaded.");
}
END_TEST

START_TEST(firmware_that_does_not_start_is_not_called_loaded)
{
    g_autofree char *here = g_get_current_dir();
    g_autofree char *path = g_strjoin(":", here, g_getenv("PATH"), NULL);

    oqc_test_write_file("avrdude", "#!/bin/sh\n");
    ck_assert_int_eq(g_chmod("avrdude", 0700), 0);
    g_setenv("PATH", path, TRUE);
    set_up();
    tty = oqc_mock_tty_new(bed, 0, NULL, NULL);
    load_firmware("but its check failed");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("first-run");

    tcase_add_test(oqc_test_case(suite, "window"), leads_from_nothing_to_an_inspected_unit);
    tcase_add_test(oqc_test_case(suite, "firmware"), loads_the_firmware_into_a_blank_mega);
    tcase_add_test(oqc_test_case(suite, "mute"), firmware_that_does_not_start_is_not_called_loaded);
    return suite;
}
