/* Parts of the firmware's core on a board whose every voltage the test sets, to the millivolt. The
 * bounds are those of docs/reference/protocol.md and carrier.md. */
#include "drivers/firmware/guard.h"
#include "drivers/firmware/module.h"
#include "tests/support/test.h"

#define EVERY_RAIL (OQC_BIT(OQC_RAIL_COUNT) - 1)
#define SENSE_MICROSECONDS 100

struct OqcBoard {
    uint32_t microseconds;
    uint16_t millivolts[OQC_SENSE_INPUT + 1];
    uint16_t drives[OQC_RAIL_COUNT];
    int errors[OQC_RAIL_COUNT]; /* what each regulator gives beyond what it is told */
    uint8_t adapter;
    bool draining;
    uint8_t ram; /* every byte of it */
};

static const uint16_t set_points[] = {2800, 3700, 9000};
static const uint16_t least[] = {1650, 3500, 8500}, most[] = {3300, 4200, 9500};

static OqcBoard bench;
static OqcRegulators regulators;
static OqcGuard guard;

uint32_t oqc_board_millis(OqcBoard *board)
{
    return board->microseconds / 1000;
}

void oqc_board_delay(OqcBoard *board, uint8_t milliseconds)
{
    board->microseconds += 1000U * milliseconds;
}

void oqc_board_set_regulator(OqcBoard *board, OqcRail rail, uint16_t millivolts)
{
    board->drives[rail] = millivolts;
    board->millivolts[OQC_SENSE_REGULATOR + rail] = (uint16_t)(millivolts + board->errors[rail]);
}

uint16_t oqc_board_measure_regulator(OqcBoard *board, OqcRail rail)
{
    return oqc_board_sense(board, OQC_SENSE_REGULATOR + rail);
}

uint16_t oqc_board_sense(OqcBoard *board, unsigned point)
{
    ck_assert_uint_le(point, OQC_SENSE_INPUT);
    board->microseconds += SENSE_MICROSECONDS;
    if (board->draining)
        board->millivolts[OQC_SENSE_PIN + OQC_RAIL_VCC] -= 10;
    return board->millivolts[point];
}

uint8_t oqc_board_adapter(OqcBoard *board)
{
    return board->adapter;
}

void oqc_board_set_drain(OqcBoard *board, bool on)
{
    board->draining = on;
}

bool oqc_board_write(OqcBoard *board, bool is_data, const uint8_t *bytes, uint16_t length)
{
    return true;
}

uint8_t oqc_board_read(OqcBoard *board)
{
    return board->ram;
}

static void set_up(void)
{
    const OqcBoardRow *row = oqc_board_row(OQC_BOARD_CARRIER);
    uint8_t arguments[OQC_GUARD_SIZE] = {OQC_BIT(OQC_ADAPTER_TAIL_30) | OQC_BIT(OQC_ADAPTER_NONE)};
    uint16_t measured[OQC_RAIL_COUNT];

    bench = (OqcBoard){.microseconds = 1000000, .adapter = OQC_ADAPTER_TAIL_30};
    bench.millivolts[OQC_SENSE_INPUT] = 15000;
    regulators = (OqcRegulators){.board = &bench, .can = &row->can};
    oqc_guard_start(&guard, &bench, row, &regulators);
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        oqc_put_u16(arguments + 1 + 4 * rail, least[rail]);
        oqc_put_u16(arguments + 3 + 4 * rail, most[rail]);
    }
    ck_assert_int_eq(oqc_guard_configure(&guard, arguments, sizeof arguments - 1),
                     OQC_STATUS_MALFORMED);
    ck_assert_int_eq(oqc_guard_configure(&guard, arguments, sizeof arguments), OQC_STATUS_OK);
    ck_assert_int_eq(oqc_regulators_set(&regulators, set_points, measured), OQC_STATUS_OK);
}

static void power_on(void)
{
    ck_assert(oqc_guard_allows_power(&guard, true));
    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++)
        bench.millivolts[OQC_SENSE_PIN + rail] = set_points[rail];
}

static bool watch(bool lit)
{
    oqc_board_delay(&bench, 10);
    return oqc_guard_watch(&guard, EVERY_RAIL, lit);
}

typedef struct {
    unsigned point;
    uint16_t good, bad; /* on either side of the bound */
    OqcGuardCause cause;
} Bound;

static void assert_finding(const Bound *bound)
{
    ck_assert_int_eq(guard.finding.cause, bound->cause);
    ck_assert_int_eq(guard.finding.rail, bound->point % OQC_RAIL_COUNT);
    ck_assert_int_eq(guard.finding.millivolts, bound->bad);
}

// clang-format off
#define BOUNDS_OF_THE_BOARD                                                                        \
    {OQC_SENSE_INPUT, 13000, 12999, OQC_GUARD_INPUT},                                              \
    {OQC_SENSE_INPUT, 16500, 16501, OQC_GUARD_INPUT},                                              \
    {OQC_SENSE_CEILING + OQC_RAIL_VDD, 3411, 3412, OQC_GUARD_CEILING},                             \
    {OQC_SENSE_CEILING + OQC_RAIL_VBAT, 4547, 4548, OQC_GUARD_CEILING},                            \
    {OQC_SENSE_CEILING + OQC_RAIL_VCC, 14582, 14583, OQC_GUARD_CEILING}
// clang-format on

static const Bound while_off[] = {
    BOUNDS_OF_THE_BOARD,
    {OQC_SENSE_PIN + OQC_RAIL_VDD, 300, 301, OQC_GUARD_LIVE},
    {OQC_SENSE_PIN + OQC_RAIL_VBAT, 300, 301, OQC_GUARD_LIVE},
    {OQC_SENSE_PIN + OQC_RAIL_VCC, 300, 301, OQC_GUARD_LIVE},
};

START_TEST(power_is_refused_just_beyond_each_bound)
{
    const Bound *bound = &while_off[_i];

    bench.millivolts[bound->point] = bound->bad;
    ck_assert(!oqc_guard_allows_power(&guard, true));
    assert_finding(bound);
    bench.millivolts[bound->point] = bound->good;
    ck_assert(oqc_guard_allows_power(&guard, true));
    ck_assert_int_eq(guard.finding.cause, OQC_GUARD_NOTHING);
}
END_TEST

/* 5 % high and 10 % low. */
static const Bound while_on[] = {
    BOUNDS_OF_THE_BOARD,
    {OQC_SENSE_REGULATOR + OQC_RAIL_VDD, 2940, 2941, OQC_GUARD_HIGH},
    {OQC_SENSE_REGULATOR + OQC_RAIL_VBAT, 3885, 3886, OQC_GUARD_HIGH},
    {OQC_SENSE_REGULATOR + OQC_RAIL_VCC, 9450, 9451, OQC_GUARD_HIGH},
    {OQC_SENSE_PIN + OQC_RAIL_VDD, 2940, 2941, OQC_GUARD_HIGH},
    {OQC_SENSE_PIN + OQC_RAIL_VCC, 9450, 9451, OQC_GUARD_HIGH},
    {OQC_SENSE_REGULATOR + OQC_RAIL_VDD, 2520, 2519, OQC_GUARD_SHORT},
    {OQC_SENSE_REGULATOR + OQC_RAIL_VCC, 8100, 8099, OQC_GUARD_SHORT},
};

START_TEST(two_bad_rounds_cut_the_power_unless_they_are_far_apart)
{
    const Bound *bound = &while_on[_i];

    power_on();
    for (const char *round = "...x...x...x."; *round != '\0'; round++) {
        bench.millivolts[bound->point] = *round == 'x' ? bound->bad : bound->good;
        ck_assert(watch(true));
    }
    ck_assert_int_eq(guard.finding.cause, OQC_GUARD_NOTHING);
    bench.millivolts[bound->point] = bound->bad;
    ck_assert(!watch(true));
    assert_finding(bound);
}
END_TEST

START_TEST(a_round_is_due_every_ten_milliseconds)
{
    bench.microseconds = 0;
    power_on();
    bench.adapter = OQC_ADAPTER_PINS_7;
    for (int millisecond = 1; millisecond <= 20; millisecond++) {
        bench.microseconds = 1000 * (uint32_t)millisecond;
        ck_assert_int_eq(oqc_guard_watch(&guard, EVERY_RAIL, true), millisecond < 20);
    }
    ck_assert_int_eq(guard.finding.cause, OQC_GUARD_ADAPTER);
}
END_TEST

START_TEST(only_a_self_test_needs_no_fitting_adapter)
{
    bench.adapter = _i == 0 ? OQC_ADAPTER_NONE : OQC_ADAPTER_PINS_7;
    ck_assert(!oqc_guard_allows_power(&guard, true));
    ck_assert_int_eq(guard.finding.cause, OQC_GUARD_ADAPTER);
    ck_assert(oqc_guard_allows_power(&guard, false));
}
END_TEST

/* With a single supply pin, VDD's switch stays open and its regulator still drives the signals. */
START_TEST(a_rail_that_is_not_fed_is_not_watched_unless_it_is_vdd)
{
    power_on();
    bench.millivolts[OQC_SENSE_REGULATOR + (_i == 0 ? OQC_RAIL_VDD : OQC_RAIL_VCC)] = 12000;
    for (int round = 1; round <= 2; round++) {
        oqc_board_delay(&bench, 10);
        ck_assert_int_eq(oqc_guard_watch(&guard, OQC_BIT(OQC_RAIL_VBAT), true),
                         round < 2 || _i == 1);
    }
}
END_TEST

START_TEST(a_lit_pin_under_its_range_for_three_rounds_is_noted_and_stays_on)
{
    const Bound bound = {OQC_SENSE_PIN + OQC_RAIL_VBAT, 3465, 3464, OQC_GUARD_STARVED};

    power_on();
    /* d is a round with the display off. */
    for (const char *round = "xx...ddddxx"; *round != '\0'; round++) {
        bench.millivolts[bound.point] = *round == '.' ? bound.good : bound.bad;
        ck_assert(watch(*round != 'd'));
        ck_assert_int_eq(guard.finding.cause, OQC_GUARD_NOTHING);
    }
    ck_assert(watch(true));
    assert_finding(&bound);
}
END_TEST

START_TEST(a_lift_makes_up_for_the_loss_within_the_modules_range)
{
    /* 98 % of 4.2 V is 4116 mV. */
    static const struct {
        uint16_t pin, drive;
    } rounds[] = {{3663, 3700}, {3662, 3738}, {3600, 3838}, {3700, 3838}, {3100, 4116}};

    power_on();
    bench.millivolts[OQC_SENSE_PIN + OQC_RAIL_VDD] = 2600;
    for (size_t i = 0; i < G_N_ELEMENTS(rounds); i++) {
        bench.millivolts[OQC_SENSE_PIN + OQC_RAIL_VBAT] = rounds[i].pin;
        ck_assert(watch(true));
        ck_assert_int_eq(bench.drives[OQC_RAIL_VBAT], rounds[i].drive);
    }
    /* What the guard has added itself is no fault. */
    bench.millivolts[OQC_SENSE_PIN + OQC_RAIL_VBAT] = 4116;
    ck_assert(watch(true) && watch(true));
    ck_assert_int_eq(bench.drives[OQC_RAIL_VDD], 2800);
    ck_assert(watch(false));
    ck_assert_int_eq(bench.drives[OQC_RAIL_VBAT], 3700);
}
END_TEST

/* The switch's own 5 ms have passed when these waits begin. */
START_TEST(a_rail_has_25_ms_to_arrive_and_75_ms_to_go)
{
    const Bound open = {OQC_SENSE_PIN + OQC_RAIL_VBAT, 3330, 3329, OQC_GUARD_OPEN};
    const Bound live = {open.point, 300, 301, OQC_GUARD_LIVE};

    bench.millivolts[open.point] = open.good;
    ck_assert(oqc_guard_await_rail(&guard, OQC_RAIL_VBAT));
    bench.millivolts[open.point] = open.bad;
    bench.microseconds = 0;
    ck_assert(!oqc_guard_await_rail(&guard, OQC_RAIL_VBAT));
    assert_finding(&open);
    ck_assert_double_eq_tol(bench.microseconds, 21000, 1500);

    bench.millivolts[OQC_SENSE_REGULATOR + OQC_RAIL_VBAT] = 0;
    ck_assert(!oqc_guard_await_rail(&guard, OQC_RAIL_VBAT));
    ck_assert_int_eq(guard.finding.cause, OQC_GUARD_SHORT);

    bench.millivolts[live.point] = live.bad;
    bench.microseconds = 0;
    oqc_guard_await_discharge(&guard);
    assert_finding(&live);
    ck_assert_double_eq_tol(bench.microseconds, 71000, 1500);
}
END_TEST

/* The load takes 100 mV a millisecond here, so it has no time to bring 9 V down. */
START_TEST(vcc_is_drained_no_further_than_asked_and_not_for_long)
{
    uint16_t *vcc = &bench.millivolts[OQC_SENSE_PIN + OQC_RAIL_VCC];

    *vcc = _i == 0 ? 4000 : 9000;
    oqc_guard_drain_vcc(&guard, 3700);
    ck_assert(!bench.draining);
    ck_assert_double_eq_tol(*vcc, _i == 0 ? 3700 : 6500, _i == 0 ? 1 : 150);
}
END_TEST

START_TEST(each_regulator_is_trimmed_unless_it_is_far_off)
{
    const OqcRail rail = (OqcRail)(_i / 2);
    const int sign = _i % 2 == 0 ? 1 : -1;
    uint16_t measured[OQC_RAIL_COUNT];

    bench.errors[rail] = sign * set_points[rail] / 50;
    ck_assert_int_eq(oqc_regulators_set(&regulators, set_points, measured), OQC_STATUS_OK);
    ck_assert_int_eq(memcmp(measured, set_points, sizeof measured), 0);
    ck_assert_int_eq(bench.drives[rail], set_points[rail] - bench.errors[rail]);

    bench.errors[rail] = sign * set_points[rail] / 10;
    ck_assert_int_eq(oqc_regulators_set(&regulators, set_points, measured), OQC_STATUS_RAIL_FAULT);
    ck_assert(!oqc_regulators_hold(&regulators, measured));
}
END_TEST

START_TEST(a_set_point_beyond_its_span_moves_nothing)
{
    static const uint16_t ends[][OQC_RAIL_COUNT] = {{1650, 2500, 6000}, {3300, 4200, 13000}};
    uint16_t wanted[OQC_RAIL_COUNT], measured[OQC_RAIL_COUNT];

    for (OqcRail rail = 0; rail < OQC_RAIL_COUNT; rail++) {
        memcpy(wanted, ends[_i], sizeof wanted);
        wanted[rail] = (uint16_t)(wanted[rail] + (_i == 0 ? -1 : 1));
        ck_assert_int_eq(oqc_regulators_set(&regulators, wanted, measured), OQC_STATUS_MALFORMED);
        ck_assert_int_eq(memcmp(bench.drives, set_points, sizeof set_points), 0);
    }
    ck_assert_int_eq(oqc_regulators_set(&regulators, ends[_i], measured), OQC_STATUS_OK);
}
END_TEST

/* Twelve rows are one page and a half. */
START_TEST(a_read_back_counts_only_the_rows_of_the_glass)
{
    OqcModule module = {&bench, .bus = OQC_BUS_8080, .columns = 5, .rows = 12, .listening = true};
    uint16_t differences;

    for (int row = 0; row < 8; row++) {
        bench.ram = (uint8_t)OQC_BIT(row);
        ck_assert_int_eq(oqc_module_read_back(&module, &differences), OQC_STATUS_OK);
        ck_assert_int_eq(differences, row < 4 ? 10 : 5);
    }
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("firmware-core");
    TCase *tcase = oqc_test_case(suite, "parts");

    tcase_add_checked_fixture(tcase, set_up, NULL);
    tcase_add_loop_test(tcase, power_is_refused_just_beyond_each_bound, 0, G_N_ELEMENTS(while_off));
    tcase_add_loop_test(tcase, two_bad_rounds_cut_the_power_unless_they_are_far_apart, 0,
                        G_N_ELEMENTS(while_on));
    tcase_add_test(tcase, a_round_is_due_every_ten_milliseconds);
    tcase_add_loop_test(tcase, only_a_self_test_needs_no_fitting_adapter, 0, 2);
    tcase_add_loop_test(tcase, a_rail_that_is_not_fed_is_not_watched_unless_it_is_vdd, 0, 2);
    tcase_add_test(tcase, a_lit_pin_under_its_range_for_three_rounds_is_noted_and_stays_on);
    tcase_add_test(tcase, a_lift_makes_up_for_the_loss_within_the_modules_range);
    tcase_add_test(tcase, a_rail_has_25_ms_to_arrive_and_75_ms_to_go);
    tcase_add_loop_test(tcase, vcc_is_drained_no_further_than_asked_and_not_for_long, 0, 2);
    tcase_add_loop_test(tcase, each_regulator_is_trimmed_unless_it_is_far_off, 0,
                        2 * OQC_RAIL_COUNT);
    tcase_add_loop_test(tcase, a_set_point_beyond_its_span_moves_nothing, 0, 2);
    tcase_add_test(tcase, a_read_back_counts_only_the_rows_of_the_glass);
    return suite;
}
