/* The compiled firmware under libsimavr, driven by the real client and seen only at its pins. */
#include "drivers/common/error.h"
#include "tests/drivers/firmware/mega.h"
#include "tests/drivers/fixture/setup.h"
#include "tests/support/test.h"

#include <math.h>

#define MS G_TIME_SPAN_MILLISECOND

static const OqcTestWiring on_pump = {"TSO12864-07", OQC_BUS_SPI4, OQC_SUPPLY_PUMP};
static const OqcTestWiring on_i2c = {"TSO12864-07", OQC_BUS_I2C, OQC_SUPPLY_PUMP};
static const OqcTestWiring each_supply[] = {
    {"TSO12832-00", OQC_BUS_SPI4, OQC_SUPPLY_PUMP},
    {"AOM12864A0-0.96WW", OQC_BUS_I2C, OQC_SUPPLY_EXTERNAL},
    {"TOJMD013C", OQC_BUS_SPI4, OQC_SUPPLY_SINGLE},
};

/* In nanoseconds, the strictest of the five module sheets. The cycles of SPI and of the parallel
 * buses are the SH1106's, and the phases of I2C's clock are those of its fast mode. */
static const gint64 least[OQC_BUS_COUNT][OQC_TEST_INTERVAL_COUNT] = {
    /* cycle, low, high, data set-up and hold, the same of the address and the select, idle */
    [OQC_BUS_I2C] = {2500, 1300, 600, 100, 300, 0, 0, 600, 600, 1300},
    [OQC_BUS_SPI4] = {500, 40, 60, 15, 25, 15, 15, 20, 60, 0},
    [OQC_BUS_SPI3] = {500, 40, 60, 15, 25, 0, 0, 20, 60, 0},
    [OQC_BUS_8080] = {600, 120, 60, 40, 7, 10, 0, 0, 20, 0},
    [OQC_BUS_6800] = {600, 120, 60, 40, 7, 5, 0, 0, 0, 60},
};

static OqcClock *bench_clock;
static OqcSimPanel *panel;
static OqcTestMega *mega;
static OqcFixture *fixture;
static GError *error;
static gboolean on_carrier; /* and not on the first one */

static void build(const OqcTestWiring *wiring, const char *faults)
{
    bench_clock = oqc_clock_new_virtual();
    panel = oqc_test_panel_new(wiring, faults);
    mega = oqc_test_mega_new(bench_clock, panel);
    oqc_test_mega_load_firmware(mega);
    if (on_carrier)
        oqc_test_mega_fit_carrier(mega, OQC_ADAPTER_TAIL_30);
}

static void choose_carrier(void)
{
    on_carrier = TRUE;
}

static void choose_first_carrier(void)
{
    on_carrier = FALSE;
}

static void open_fixture(void)
{
    g_clear_pointer(&fixture, oqc_fixture_close);
    fixture = oqc_fixture_open(oqc_test_mega_open(mega), bench_clock, &error);
    assert_no_error(error);
}

static void light(const OqcTestWiring *wiring)
{
    open_fixture();
    oqc_test_light(fixture, bench_clock, wiring, &error);
    assert_no_error(error);
}

static gboolean is_powered_after(GTimeSpan wait)
{
    oqc_clock_pass(bench_clock, wait);
    return oqc_sim_board_is_powered(oqc_test_mega_circuit(mega));
}

static void check_and_free(void)
{
    g_clear_pointer(&fixture, oqc_fixture_close);
    ck_assert(!is_powered_after(0));
    ck_assert(!oqc_test_mega_probe(mega)->pins.driven);
    assert_no_violation(oqc_test_mega_probe(mega)->violation);
    assert_no_violation(oqc_test_mega_circuit(mega)->violation);
    assert_no_violation(oqc_sim_panel_violation(panel));
    oqc_test_mega_free(mega);
    oqc_sim_panel_free(panel);
    oqc_clock_free(bench_clock);
}

static void check_picture_and_timing(OqcTestWiring wiring, guint32 seed)
{
    const gboolean spi = wiring.bus == OQC_BUS_SPI4 || wiring.bus == OQC_BUS_SPI3;
    OqcBitmap noise;

    build(&wiring, NULL);
    light(&wiring);
    oqc_test_noise(panel, seed, &noise);
    ck_assert(oqc_fixture_draw(fixture, &noise, NULL));
    ck_assert(oqc_test_shows(panel, bench_clock, &noise));
    ck_assert_int_eq(oqc_fixture_response(fixture), spi ? OQC_RESPONSE_UNKNOWN : OQC_RESPONSE_GOOD);
    ck_assert(oqc_fixture_power_down(fixture, NULL));

    const gint64 *shortest = oqc_test_mega_probe(mega)->shortest;
    for (int i = 0; i < OQC_TEST_INTERVAL_COUNT; i++)
        ck_assert_msg(shortest[i] >= least[wiring.bus][i], "bus %d, interval %d: %d ns", wiring.bus,
                      i, (int)shortest[i]);
    assert_no_violation(oqc_sim_panel_warning(panel));
}

START_TEST(every_wiring_shows_the_picture_within_timing)
{
    check_picture_and_timing(oqc_test_wiring(_i), (guint32)_i);
}
END_TEST

START_TEST(it_names_itself_at_the_agreed_rate)
{
    build(&on_pump, NULL);
    open_fixture();
    ck_assert_str_eq(oqc_fixture_identity(fixture),
                     on_carrier ? "OQC fixture " OQC_VERSION " atmega2560 carrier"
                                : "OQC fixture " OQC_VERSION " atmega2560");
    ck_assert_uint_eq(oqc_test_mega_baud(mega), 500000);
}
END_TEST

START_TEST(a_deaf_module_is_found_out)
{
    static const OqcBus buses[] = {OQC_BUS_I2C, OQC_BUS_8080, OQC_BUS_6800};
    const OqcTestWiring wiring = {"TSO12864-07", buses[_i], OQC_SUPPLY_PUMP};

    build(&wiring, "no-response");
    light(&wiring);
    ck_assert_int_eq(oqc_fixture_response(fixture), OQC_RESPONSE_BAD);
}
END_TEST

START_TEST(a_grounded_data_line_is_no_acknowledge)
{
    build(&on_i2c, NULL);
    oqc_test_mega_short_sda(mega);
    light(&on_i2c);
    ck_assert_int_eq(oqc_fixture_response(fixture), OQC_RESPONSE_BAD);
}
END_TEST

START_TEST(the_second_i2c_address_is_strapped)
{
    g_auto(OqcFixtureSetup) setup;

    oqc_test_setup_init(&setup, &on_i2c);
    setup.i2c_address = 0x3D;
    build(&on_i2c, NULL);
    open_fixture();
    ck_assert(oqc_fixture_power_up(fixture, &setup, NULL));
    ck_assert_int_eq(oqc_fixture_response(fixture), OQC_RESPONSE_GOOD);
}
END_TEST

START_TEST(each_regulator_is_set_and_measured)
{
    const double volts[] = {3.3, 5.0, 12.0};
    double measured[OQC_RAIL_COUNT];

    build(&on_pump, NULL);
    open_fixture();
    ck_assert(oqc_fixture_check_rails(fixture, volts, measured, NULL));
    for (int rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        ck_assert_int_eq(oqc_test_mega_circuit(mega)->set_points[rail], lround(1000 * volts[rail]));
        ck_assert_double_eq_tol(measured[rail], volts[rail], volts[rail] / 200);
    }
    oqc_test_mega_circuit(mega)->skews[_i] = 1.05;
    ck_assert(!oqc_fixture_check_rails(fixture, volts, measured, &error));
    assert_driver_error(error, OQC_DRIVER_ERROR_REFUSED);
}
END_TEST

START_TEST(the_relays_reach_every_tap)
{
    build(&on_pump, NULL);
    light(&on_pump);
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        ck_assert(oqc_fixture_route(fixture, OQC_ROUTE_VOLTS, rail, NULL));
        ck_assert_int_eq(oqc_test_mega_circuit(mega)->tap, 4 + rail);
        ck_assert(oqc_fixture_route(fixture, OQC_ROUTE_MILLIAMPS, rail, NULL));
        ck_assert_int_eq(oqc_test_mega_circuit(mega)->tap, 1 + rail);
        ck_assert(oqc_test_mega_circuit(mega)->bypass_open[rail]);
    }
}
END_TEST

START_TEST(silence_powers_the_panel_down_after_half_a_second)
{
    const OqcTestWiring *wiring = &each_supply[_i];
    const GTimeSpan drain = _i == 0 ? 500 * MS : 100 * MS;

    build(wiring, NULL);
    light(wiring);
    ck_assert(oqc_fixture_ping(fixture, NULL));
    ck_assert(is_powered_after(495 * MS) && oqc_sim_panel_is_on(panel));
    ck_assert(is_powered_after(10 * MS) && !oqc_sim_panel_is_on(panel));
    ck_assert(!is_powered_after(drain + 10 * MS));
    ck_assert(!oqc_fixture_ping(fixture, &error));
    assert_driver_error(error, OQC_DRIVER_ERROR_RESET);
}
END_TEST

START_TEST(a_reset_means_off_and_is_noticed)
{
    build(&each_supply[_i], NULL);
    light(&each_supply[_i]);
    ck_assert(oqc_fixture_route(fixture, OQC_ROUTE_MILLIAMPS, OQC_RAIL_VBAT, NULL));
    oqc_test_mega_reset(mega);
    ck_assert(!oqc_sim_panel_is_on(panel));
    ck_assert(!is_powered_after(900 * MS));
    ck_assert(!oqc_fixture_ping(fixture, &error));
    assert_driver_error(error, OQC_DRIVER_ERROR_RESET);
}
END_TEST

START_TEST(a_hung_program_is_reset_by_the_chip)
{
    build(&on_pump, NULL);
    light(&on_pump);
    oqc_test_mega_hang(mega);
    is_powered_after(300 * MS);
    ck_assert(!oqc_sim_panel_is_on(panel));
    ck_assert(!is_powered_after(900 * MS));
}
END_TEST

/* The keep-alives of a running unit would hold the boot loader for ever. */
START_TEST(it_gets_past_the_boot_loader_even_after_a_reset_in_use)
{
    build(&on_pump, NULL);
    oqc_test_mega_load_boot_loader(mega);
    light(&on_pump);
    oqc_test_mega_reset(mega);
    ck_assert(!oqc_fixture_ping(fixture, NULL));
    ck_assert(!oqc_fixture_power_down(fixture, NULL));
    ck_assert(!is_powered_after(0));
    light(&on_pump);
    ck_assert(oqc_sim_panel_is_on(panel));
}
END_TEST

START_TEST(the_carrier_drives_each_bus)
{
    const OqcTestWiring wiring = {"AOM12864A0-0.96WW", (OqcBus)_i,
                                  _i % 2 == 0 ? OQC_SUPPLY_PUMP : OQC_SUPPLY_EXTERNAL};

    check_picture_and_timing(wiring, (guint32)_i);
}
END_TEST

/* Its parts are a few percent out, at both ends of each range. */
START_TEST(the_carrier_trims_its_regulators)
{
    static const double volts[][OQC_RAIL_COUNT] = {{1.8, 2.5, 6.5}, {3.0, 4.0, 13.0}};
    double measured[OQC_RAIL_COUNT];

    build(&on_pump, NULL);
    open_fixture();
    OqcBoard *circuit = oqc_test_mega_circuit(mega);
    for (int rail = 0; rail < OQC_RAIL_COUNT; rail++)
        circuit->skews[rail] = _i == 0 ? 1.04 : 0.96;
    ck_assert(oqc_fixture_check_rails(fixture, volts[_i], measured, NULL));
    for (unsigned rail = 0; rail < OQC_RAIL_COUNT; rail++)
        ck_assert_double_eq_tol(oqc_sim_board_volts(circuit, OQC_SENSE_REGULATOR + rail),
                                volts[_i][rail], volts[_i][rail] / 100);
    circuit->skews[OQC_RAIL_VBAT] = 0.9;
    ck_assert(!oqc_fixture_check_rails(fixture, volts[_i], measured, NULL));
}
END_TEST

START_TEST(the_carrier_tells_every_adapter)
{
    build(&on_pump, NULL);
    open_fixture();
    for (OqcAdapter fitted = 0; fitted < OQC_ADAPTER_COUNT; fitted++) {
        OqcAdapter found;

        oqc_test_mega_circuit(mega)->adapter = fitted;
        ck_assert(oqc_fixture_read_adapter(fixture, &found, NULL));
        ck_assert_int_eq(found, fitted);
    }
    ck_assert(!oqc_test_light(fixture, bench_clock, &on_pump, &error));
    assert_contains(error->message, "own-3");
    g_clear_error(&error);
}
END_TEST

START_TEST(the_carrier_cuts_the_power_by_itself)
{
    static const struct {
        OqcSimRelayFault fault;
        const char *words;
    } cases[] = {
        {OQC_SIM_NO_INPUT, "15 V supply"},
        {OQC_SIM_HIGH_CEILING, "limits VBAT"},
        {OQC_SIM_NO_ADAPTER, "no adapter"},
        {OQC_SIM_SHORT_VBAT, "VBAT collapsed"},
    };

    build(&on_pump, NULL);
    light(&on_pump);
    oqc_test_mega_circuit(mega)->relay_faults = 1U << cases[_i].fault;
    ck_assert(is_powered_after(25 * MS) && !oqc_sim_panel_is_on(panel));
    ck_assert(!is_powered_after(120 * MS));
    ck_assert(!oqc_fixture_ping(fixture, &error));
    assert_contains(error->message, cases[_i].words);
    g_clear_error(&error);
}
END_TEST

START_TEST(the_carrier_switches_its_loads_and_drains_vcc)
{
    double measured[OQC_RAIL_COUNT];

    build(&on_pump, NULL);
    open_fixture();
    ck_assert(oqc_fixture_check_rails(fixture, (double[]){2.8, 3.3, 7}, measured, NULL));
    ck_assert(oqc_fixture_switch_loads(fixture, OQC_SELF_TEST_LOADS, NULL));
    const OqcBoard *circuit = oqc_test_mega_circuit(mega);
    ck_assert(circuit->loads_on && circuit->closed[OQC_SWITCH_VCC]);
    ck_assert(!oqc_test_mega_probe(mega)->pins.driven);
    ck_assert(oqc_fixture_switch_loads(fixture, OQC_SELF_TEST_TIE, NULL));
    ck_assert(!circuit->loads_on && circuit->closed[OQC_SWITCH_TIE]);

    /* Into the watchdog's power-down: VCC has come down to VDD, and no further. */
    ck_assert(is_powered_after(600 * MS));
    ck_assert_double_eq_tol(circuit->vcc_left, 2.75, 0.1);
    ck_assert(!is_powered_after(500 * MS));
}
END_TEST

static void add_carrier_tests(Suite *suite)
{
    TCase *carrier = oqc_test_case(suite, "carrier");

    tcase_add_checked_fixture(carrier, choose_carrier, choose_first_carrier);
    tcase_add_checked_fixture(carrier, NULL, check_and_free);
    tcase_add_test(carrier, it_names_itself_at_the_agreed_rate);
    tcase_add_loop_test(carrier, the_carrier_drives_each_bus, 0, OQC_BUS_COUNT);
    tcase_add_loop_test(carrier, a_deaf_module_is_found_out, 0, 2);
    tcase_add_test(carrier, a_grounded_data_line_is_no_acknowledge);
    tcase_add_loop_test(carrier, the_carrier_trims_its_regulators, 0, 2);
    tcase_add_test(carrier, the_carrier_tells_every_adapter);
    tcase_add_test(carrier, the_relays_reach_every_tap);
    tcase_add_loop_test(carrier, the_carrier_cuts_the_power_by_itself, 0, 4);
    tcase_add_test(carrier, the_carrier_switches_its_loads_and_drains_vcc);
    tcase_add_loop_test(carrier, a_reset_means_off_and_is_noticed, 0, 3);
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("avr");
    TCase *buses = oqc_test_case(suite, "buses");
    TCase *board = oqc_test_case(suite, "board");
    TCase *safety = oqc_test_case(suite, "safety");

    tcase_add_checked_fixture(buses, NULL, check_and_free);
    tcase_add_loop_test(buses, every_wiring_shows_the_picture_within_timing, 0,
                        OQC_TEST_WIRING_COUNT);
    tcase_add_loop_test(buses, a_deaf_module_is_found_out, 0, 3);
    tcase_add_test(buses, a_grounded_data_line_is_no_acknowledge);
    tcase_add_test(buses, the_second_i2c_address_is_strapped);
    tcase_add_checked_fixture(board, NULL, check_and_free);
    tcase_add_test(board, it_names_itself_at_the_agreed_rate);
    tcase_add_loop_test(board, each_regulator_is_set_and_measured, 0, OQC_RAIL_COUNT);
    tcase_add_test(board, the_relays_reach_every_tap);
    tcase_add_test(board, it_gets_past_the_boot_loader_even_after_a_reset_in_use);
    tcase_add_checked_fixture(safety, NULL, check_and_free);
    tcase_add_loop_test(safety, silence_powers_the_panel_down_after_half_a_second, 0, 3);
    tcase_add_loop_test(safety, a_reset_means_off_and_is_noticed, 0, 3);
    tcase_add_test(safety, a_hung_program_is_reset_by_the_chip);
    add_carrier_tests(suite);
    return suite;
}
