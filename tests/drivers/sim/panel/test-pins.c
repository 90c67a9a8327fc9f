/* The virtual panel from its pins: the rules of power, the buses and the shape of its current. */
#include "drivers/sim/panel/rig.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

#define MS G_TIME_SPAN_MILLISECOND
#define SECOND G_TIME_SPAN_SECOND

static OqcSimPanel *panel;
static gint64 now;

static void make(const char *name, guint32 seed)
{
    OqcSimModule module;

    ck_assert(oqc_sim_module_find(name, &module));
    oqc_sim_panel_free(panel);
    panel = oqc_sim_panel_new(&module, seed, NULL);
    now = 0;
}

static void discard(void)
{
    g_clear_pointer(&panel, oqc_sim_panel_free);
}

static void command(int byte)
{
    oqc_sim_panel_write(panel, FALSE, (const uint8_t[]){(uint8_t)byte}, 1, now);
}

/* Steps between spaces: vdd=, vbat= and vcc= with volts (nan floats), reset= and driven= with 0 or
 * 1, ms= and us= to wait, and c= with a command. */
static void play(const char *script)
{
    static const char *const rails[] = {"vdd=", "vbat=", "vcc="};
    g_auto(GStrv) steps = g_strsplit(script, " ", -1);
    double volts[OQC_RAIL_COUNT] = {NAN, NAN, NAN};

    for (char **step = steps; *step != NULL && **step != '\0'; step++) {
        const char *text = strchr(*step, '=') + 1;
        const double value = g_ascii_strtod(text, NULL);

        for (int rail = 0; rail < OQC_RAIL_COUNT; rail++) {
            if (g_str_has_prefix(*step, rails[rail])) {
                volts[rail] = value;
                oqc_sim_panel_set_rails(panel, volts, now);
            }
        }
        if (g_str_has_prefix(*step, "reset="))
            oqc_sim_panel_set_reset(panel, value > 0, now);
        else if (g_str_has_prefix(*step, "driven="))
            oqc_sim_panel_set_driven(panel, value > 0, now);
        else if (g_str_has_prefix(*step, "c="))
            command((int)g_ascii_strtoll(text, NULL, 16));
        else if (g_str_has_prefix(*step + 1, "s="))
            now += (gint64)value * (**step == 'm' ? MS : 1);
    }
}

#define AWAKE "vdd=2.8 driven=1 ms=20 reset=0 "
#define LIT AWAKE "vbat=3.7 c=8D c=14 ms=100 c=AF ms=100 "
#define EXTERNAL AWAKE "vbat=2.8 vcc=9 ms=100 "
#define BOARD_LIT "vbat=3.7 ms=1 reset=0 ms=100 c=AF ms=150 "

static const struct {
    const char *module;
    const char *script;
    const char *violation;
} orders[] = {
    {"TSO12864-07", LIT "c=AE vbat=nan ms=100 driven=0 vdd=nan", NULL},
    {"TSO12864-07", EXTERNAL "c=AF c=AE vcc=nan ms=100 driven=0 vbat=nan vdd=nan", NULL},
    {"TSO12832-00", LIT "c=AE vbat=nan ms=500 driven=0 vdd=nan", NULL},
    {"TOJMD013C", BOARD_LIT "c=AE ms=100 vbat=nan", NULL},
    {"TSO12864-07", LIT "c=AE vbat=nan ms=99 driven=0 vdd=nan", "1 ms before the panel had"},
    {"TSO12832-00", LIT "c=AE vbat=nan ms=100 driven=0 vdd=nan", "400 ms before the panel had"},
    {"TOJMD013C", BOARD_LIT "c=AE vbat=nan", "100 ms before the panel had"},
    {"TOJMD013C", BOARD_LIT "reset=1 vbat=nan", "100 ms before the panel had"},
    {"TSO12864-07", LIT "vbat=nan", "VBAT was switched with the display on"},
    {"TSO12864-07", LIT "c=AE driven=0 vdd=nan", "VBAT is on without VDD"},
    {"TSO12864-07", LIT "c=AE vbat=0", "VBAT is grounded"},
    {"TSO12864-07", "vcc=9", "VCC is on without VDD"},
    {"TSO12864-07", "vdd=4.1", "VDD is at 4100 mV"},
    {"TSO12864-07", AWAKE "vbat=5", "VBAT is at 5000 mV"},
    {"TSO12864-07", AWAKE "vcc=16", "VCC is at 16000 mV"},
    {"AOM12864A0-0.96WW", AWAKE "vcc=16", NULL},
    {"TSO12864-07", "driven=1", "A signal is driven"},
    {"TSO12864-07", AWAKE "vdd=nan", "A signal is driven"},
    {"TSO12864-07", "c=AE", "The bus is driven"},
    {"TSO12864-07", "vdd=2.8 us=2 reset=0 c=AE", "reset pulse"},
    {"TSO12864-07", "vdd=2.8 us=3 reset=0 c=AE", NULL},
    {"TOJMD013C", "vbat=3.7 us=9 reset=0 c=AE", "reset pulse"},
    {"AOM12864A0-0.96WW", "vdd=2.8 ms=19 reset=0 c=AE", "reset pulse"},
    {"TSO12864-07", AWAKE "c=AF", "before VBAT or VCC"},
    {"TSO12864-07", AWAKE "vbat=3.7 ms=99 c=AF", "99 ms after"},
    {"TSO12864-07", EXTERNAL "c=8D c=14 c=AF", "against an external VCC"},
};

START_TEST(what_would_harm_a_panel_is_a_violation)
{
    make(orders[_i].module, 1);
    play(orders[_i].script);
    if (orders[_i].violation == NULL)
        ck_assert_pstr_eq(oqc_sim_panel_violation(panel), NULL);
    else
        assert_contains(oqc_sim_panel_violation(panel), orders[_i].violation);
}

static int count_lit(void)
{
    OqcGlassPicture picture;
    OqcBitmap lit;

    oqc_sim_panel_picture(panel, now, &picture);
    oqc_glass_picture_to_bitmap(&picture, &lit);
    return oqc_bitmap_count(&lit);
}

static const struct {
    const char *module;
    const char *script;
    int least;
    int most;
} lights[] = {
    {"TSO12864-07", LIT, 4200, 8000}, /* junk, mostly lit */
    {"TSO12864-07", LIT "c=A5", 8192, 8192},
    {"TSO12864-07", LIT "c=A5 c=AE", 0, 0},
    {"TSO12864-07", LIT "c=A5 c=AE c=AF ms=99", 0, 0},
    {"TSO12864-07", LIT "c=A5 c=8D c=10", 0, 0},
    {"TSO12864-07", LIT "c=A5 reset=1 c=AF ms=100", 0, 0},
    {"TSO12864-07", LIT "c=A5 c=A8 c=1F", 4096, 4096},
    {"TSO12864-07", EXTERNAL "c=A5 c=AF ms=100", 8192, 8192},
    /* Only the SH1106's pump runs after a reset. */
    {"TSO12864-07", AWAKE "vbat=3.7 ms=100 c=A5 c=AF ms=100", 0, 0},
    {"TOJMD013C", BOARD_LIT "c=A7 c=A5", 8192, 8192},
};

START_TEST(light_needs_a_supply_display_on_and_time)
{
    make(lights[_i].module, 1);
    play(lights[_i].script);
    ck_assert_int_ge(count_lit(), lights[_i].least);
    ck_assert_int_le(count_lit(), lights[_i].most);
}

static void i2c_send(const char *bytes, size_t length)
{
    ck_assert(oqc_sim_panel_i2c_start(panel, 0x78, FALSE, now));
    for (size_t i = 0; i < length; i++)
        ck_assert(oqc_sim_panel_i2c_write(panel, (uint8_t)bytes[i], now));
}

#define I2C_SEND(bytes) i2c_send(bytes, sizeof(bytes) - 1)

START_TEST(i2c_follows_address_and_control_bytes)
{
    make(_i == 0 ? "TSO12864-07" : "TOJMD013C", 1);
    now = oqc_sim_rig_power(panel, _i == 0 ? OQC_SUPPLY_PUMP : OQC_SUPPLY_SINGLE);
    ck_assert(!oqc_sim_panel_i2c_start(panel, 0x78, FALSE, now));
    oqc_sim_panel_set_straps(panel, OQC_BUS_I2C);
    ck_assert(!oqc_sim_panel_i2c_start(panel, 0x78, TRUE, now));
    ck_assert(!oqc_sim_panel_i2c_write(panel, 0x00, now));
    ck_assert(oqc_sim_panel_i2c_start(panel, 0x7A, TRUE, now));

    /* An argument may come in the next transaction: this AF is a contrast. */
    I2C_SEND("\x00\x81");
    I2C_SEND("\x00\xAF");
    ck_assert(oqc_sim_panel_i2c_start(panel, 0x79, FALSE, now));
    ck_assert_int_eq(oqc_sim_panel_i2c_read(panel, now) & 0x40, 0x40);
    I2C_SEND("\x80\xB2\xC0\x5A\x40\xC3");
    I2C_SEND("\x80\xAF\x80\x00\x40");
    ck_assert(oqc_sim_panel_is_on(panel));
    ck_assert(oqc_sim_panel_i2c_start(panel, 0x79, FALSE, now));
    oqc_sim_panel_i2c_read(panel, now);
    ck_assert_int_eq(oqc_sim_panel_i2c_read(panel, now), _i == 0 ? -1 : 0x5A);
    ck_assert_int_eq(oqc_sim_panel_i2c_read(panel, now), _i == 0 ? -1 : 0xC3);
}

START_TEST(only_parallel_buses_read_back)
{
    const gboolean parallel = _i == OQC_BUS_8080 || _i == OQC_BUS_6800;

    make("TSO12864-07", 1);
    now = oqc_sim_rig_power(panel, OQC_SUPPLY_PUMP);
    oqc_sim_panel_set_straps(panel, _i);
    oqc_sim_panel_write(panel, TRUE, (const uint8_t[]){0xA5}, 1, now);
    command(0x00);
    command(0xAF);
    /* This module has no 3-wire SPI. */
    ck_assert_int_eq(oqc_sim_panel_is_on(panel), _i != OQC_BUS_SPI3);
    ck_assert_int_eq(oqc_sim_panel_read(panel, FALSE, now) & 0x40, parallel ? 0 : 0x40);
    oqc_sim_panel_read(panel, TRUE, now);
    ck_assert_int_eq(oqc_sim_panel_read(panel, TRUE, now), parallel ? 0xA5 : -1);
}

static double read_amps(GTimeSpan window)
{
    now += window;
    return oqc_sim_panel_amps(panel, OQC_RAIL_VBAT, now - window, now);
}

static void light_block(int width, int height)
{
    OqcBitmap bitmap;

    oqc_bitmap_init(&bitmap, 128, 64);
    oqc_bitmap_fill(&bitmap, 0, 0, width, height);
    oqc_sim_rig_draw(panel, &bitmap, now);
}

static double amps_of_block(int width, int height)
{
    light_block(width, height);
    return read_amps(10 * SECOND);
}

static void light(guint32 seed)
{
    make("TSO12864-07", seed);
    now = oqc_sim_rig_light(panel, OQC_SUPPLY_PUMP);
}

START_TEST(current_follows_pixels_and_contrast_and_sags)
{
    light(_i);

    const double black = amps_of_block(0, 0);
    const double half = amps_of_block(64, 64) - black;
    const double full = amps_of_block(128, 64) - black;

    ck_assert_double_eq_tol(black, 1.1e-3, 0.7e-3);
    ck_assert_double_gt(half, 0.51 * full);
    ck_assert_double_lt(half, 0.56 * full);
    ck_assert_double_eq_tol(amps_of_block(128, 32) - black, half, 0.02 * half);

    /* On measured modules, eight times the contrast draws twice the current. */
    double at[2];

    for (int i = 0; i < 2; i++) {
        command(0x81);
        command(i == 0 ? 31 : 255);
        at[i] = amps_of_block(128, 64);
    }
    ck_assert_double_eq_tol(at[1] / at[0], 2, 0.15);
}

START_TEST(columns_differ_by_up_to_three_per_cent)
{
    double columns[128], mean = 0, furthest = 0;

    light(_i);

    const double black = amps_of_block(0, 0);

    for (int x = 0; x < 128; x++) {
        OqcBitmap bitmap;

        oqc_bitmap_init(&bitmap, 128, 64);
        oqc_bitmap_fill(&bitmap, x, 0, 1, 64);
        oqc_sim_rig_draw(panel, &bitmap, now);
        columns[x] = read_amps(10 * SECOND) - black;
        mean += columns[x] / 128;
    }
    for (int x = 0; x < 128; x++)
        furthest = MAX(furthest, fabs(columns[x] / mean - 1));
    ck_assert_double_eq_tol(furthest, 0.028, 0.005);
}

/* The span of 50 readings over their middle. */
static double scatter(GTimeSpan window)
{
    double least = INFINITY, most = 0;

    for (int i = 0; i < 50; i++) {
        const double amps = read_amps(window);

        least = MIN(least, amps);
        most = MAX(most, amps);
    }
    return 2 * (most - least) / (most + least);
}

START_TEST(unequal_rows_ripple_and_every_reading_has_noise)
{
    light(_i);
    light_block(128, 32);
    ck_assert_double_gt(scatter(MS), 1.5);
    ck_assert_double_lt(scatter(100 * MS), 2 * 0.05);
    light_block(64, 64);

    const double noise = scatter(20 * MS);

    ck_assert_double_eq_tol(noise, 0.006, 0.004);
    oqc_sim_panel_scale_noise(panel, 4);
    ck_assert_double_gt(scatter(20 * MS), 2 * noise);
}

START_TEST(a_reading_that_spans_a_change_is_the_mean)
{
    light(1);

    const double full = amps_of_block(128, 64);
    const double black = amps_of_block(0, 0);
    const gint64 change = now - 10 * SECOND;

    ck_assert_double_eq_tol(
        oqc_sim_panel_amps(panel, OQC_RAIL_VBAT, change - SECOND, change + 3 * SECOND),
        (full + 3 * black) / 4, 0.002 * full);
}

START_TEST(the_seed_decides_the_unit)
{
    double amps[3];

    for (int i = 0; i < 3; i++) {
        light(7 + i / 2);
        amps[i] = amps_of_block(128, 64);
    }
    ck_assert_double_eq(amps[0], amps[1]);
    ck_assert_double_ne(amps[0], amps[2]);
}

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("pins");
    TCase *power = oqc_test_case(suite, "power");
    TCase *buses = oqc_test_case(suite, "buses");
    TCase *current = oqc_test_case(suite, "current");

    tcase_add_checked_fixture(power, NULL, discard);
    tcase_add_loop_test(power, what_would_harm_a_panel_is_a_violation, 0, G_N_ELEMENTS(orders));
    tcase_add_loop_test(power, light_needs_a_supply_display_on_and_time, 0, G_N_ELEMENTS(lights));
    tcase_add_checked_fixture(buses, NULL, discard);
    tcase_add_loop_test(buses, i2c_follows_address_and_control_bytes, 0, 2);
    tcase_add_loop_test(buses, only_parallel_buses_read_back, OQC_BUS_SPI4, OQC_BUS_COUNT);
    tcase_add_checked_fixture(current, NULL, discard);
    tcase_add_loop_test(current, current_follows_pixels_and_contrast_and_sags, 0, 2);
    tcase_add_loop_test(current, columns_differ_by_up_to_three_per_cent, 0, 2);
    tcase_add_loop_test(current, unequal_rows_ripple_and_every_reading_has_noise, 0, 2);
    tcase_add_test(current, a_reading_that_spans_a_change_is_the_mean);
    tcase_add_test(current, the_seed_decides_the_unit);
    return suite;
}
