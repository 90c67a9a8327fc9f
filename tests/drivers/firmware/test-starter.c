/* The compiled firmware on the starter bench, under libsimavr, and on boards that are not one. */
#include "drivers/common/error.h"
#include "drivers/fixture/sensor.h"
#include "tests/drivers/firmware/breadboard.h"
#include "tests/drivers/fixture/setup.h"
#include "tests/support/test.h"

#include <math.h>

#define MS G_TIME_SPAN_MILLISECOND

static OqcClock *bench_clock;
static OqcSimPanel *panel;
static OqcTestMega *mega;
static OqcTestBreadboard board;
static OqcFixture *fixture;
static OqcTestWiring wiring;
static GError *error;

static void build(OqcBus bus)
{
    wiring = (OqcTestWiring){"TOJMD013C", bus, OQC_SUPPLY_SINGLE};
    bench_clock = oqc_clock_new_virtual();
    panel = oqc_test_panel_new(&wiring, NULL);
    mega = oqc_test_mega_new(bench_clock, panel);
    oqc_test_mega_load_firmware(mega);
    oqc_test_breadboard_init(&board, mega, panel, bus);
}

static gboolean light(void)
{
    g_auto(OqcFixtureSetup) setup = {0};

    oqc_test_setup_init(&setup, &wiring);
    setup.volts[OQC_RAIL_VDD] = setup.volts[OQC_RAIL_VBAT] = 3.3;
    fixture = oqc_fixture_open(oqc_test_mega_open(mega), bench_clock, &error);
    assert_no_error(error);
    return oqc_fixture_power_up(fixture, &setup, &error) &&
           oqc_fixture_set_display(fixture, TRUE, &error) &&
           oqc_clock_wait(bench_clock, OQC_TEST_LIGHT_TIME, &error);
}

static void tear_down(void)
{
    g_clear_pointer(&fixture, oqc_fixture_close);
    oqc_test_mega_sync(mega);
    ck_assert(board.slide_on || !board.powered);
    ck_assert(!board.driven_while_off);
    oqc_test_mega_free(mega);
    oqc_sim_panel_free(panel);
    oqc_clock_free(bench_clock);
    g_clear_error(&error);
}

START_TEST(shows_a_picture_within_the_sheets_timing)
{
    /* Nanoseconds: the cycle, its low and high phases, and the data's set-up and hold. */
    static const gint64 least[][5] = {
        [OQC_BUS_I2C] = {2500, 1300, 600, 100, 300}, [OQC_BUS_SPI4] = {500, 200, 200, 200, 200}};
    OqcBitmap noise;

    build((OqcBus)_i);
    ck_assert(light());
    assert_contains(oqc_fixture_identity(fixture), "atmega2560 starter");
    oqc_test_noise(panel, 1, &noise);
    ck_assert(oqc_fixture_draw(fixture, &noise, &error));
    ck_assert(oqc_test_shows(panel, bench_clock, &noise));
    ck_assert(oqc_fixture_power_down(fixture, &error));
    ck_assert_int_eq(oqc_fixture_response(fixture),
                     _i == OQC_BUS_I2C ? OQC_RESPONSE_GOOD : OQC_RESPONSE_UNKNOWN);
    for (int interval = 0; interval < 5; interval++)
        ck_assert_int_ge(board.probe.shortest[interval], least[_i][interval]);
    assert_no_violation(board.probe.violation);
    assert_no_violation(oqc_sim_panel_violation(panel));
    tear_down();
}
END_TEST

START_TEST(powers_down_in_order_when_the_host_dies)
{
    build(OQC_BUS_SPI4);
    ck_assert(light());
    ck_assert(board.powered);
    oqc_clock_pass(bench_clock, 700 * MS);
    oqc_test_mega_sync(mega);
    ck_assert(!board.powered);
    assert_no_violation(oqc_sim_panel_violation(panel));
    tear_down();
}
END_TEST

START_TEST(reads_either_sensor)
{
    double amps;

    build(OQC_BUS_SPI4);
    board.sensor.chip = _i == 0 ? OQC_SIM_INA228 : OQC_SIM_INA226;
    board.sensor.shunt_ohms = _i == 0 ? 0.015 : 0.1;
    board.sensor.address = 0x45;
    ck_assert(light() && oqc_fixture_set_all_on(fixture, TRUE, &error));
    g_autoptr(OqcSensor) sensor = oqc_sensor_open(fixture, bench_clock, _i == 0 ? 15 : 100, &error);
    assert_no_error(error);
    assert_contains(oqc_sensor_get_identity(sensor),
                    _i == 0 ? "INA228,0,address 0x45 shunt 15" : "INA226,0,address 0x45 shunt 100");
    ck_assert(oqc_sensor_read(sensor, OQC_METER_PRECISE, &amps, &error));
    const gint64 now = oqc_clock_now(bench_clock);
    ck_assert_double_eq_tol(amps, oqc_sim_panel_amps(panel, OQC_RAIL_VBAT, now - 200 * MS, now),
                            0.5e-3);
    ck_assert_double_gt(amps, 30e-3);
    tear_down();
}
END_TEST

START_TEST(powers_nothing_when_wrongly_wired)
{
    static const char *const advice[] = {"wire pin 2 to GND", "never be on 5V", "Slide the power"};

    build(OQC_BUS_SPI4);
    board.open = _i == 0 ? WIRE_STRAP : WIRE_NONE;
    board.fed_from_5v = _i == 1;
    board.slide_on = _i == 2;
    ck_assert(!light());
    assert_contains(error->message, advice[_i]);
    ck_assert(board.slide_on || !board.was_ever_powered);
    ck_assert(!oqc_sim_panel_is_on(panel));
    tear_down();
}
END_TEST

START_TEST(a_carrier_with_a_wrong_strap_powers_nothing)
{
    build(OQC_BUS_SPI4);
    oqc_test_mega_rewire(mega, NULL, NULL);
    oqc_test_mega_ground_pins(mega, _i == 0 ? 0x10 : 0x30);
    ck_assert(!light());
    ck_assert(!oqc_sim_board_is_powered(oqc_test_mega_circuit(mega)));
    ck_assert(!oqc_test_mega_probe(mega)->pins.driven);
    tear_down();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("starter");
    TCase *pins = oqc_test_case(suite, "pins");

    tcase_add_loop_test(pins, shows_a_picture_within_the_sheets_timing, OQC_BUS_I2C,
                        OQC_BUS_SPI4 + 1);
    tcase_add_test(pins, powers_down_in_order_when_the_host_dies);
    tcase_add_loop_test(pins, reads_either_sensor, 0, 2);
    tcase_add_loop_test(pins, powers_nothing_when_wrongly_wired, 0, 3);
    tcase_add_loop_test(pins, a_carrier_with_a_wrong_strap_powers_nothing, 0, 2);
    return suite;
}
