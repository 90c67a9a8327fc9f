/* The host's own pins around a virtual fixture: the lid switch, the busy lamp and the master
 * enable. */
#include "app/bench/manual.h"
#include "tests/app/sequence/rig.h"
#include "tests/support/mock/gpio.h"

enum {
    LID = 17,
    BUSY_LAMP = 13,
    ENABLE = 26
};

static OqcMockBed *bed;
static OqcMockGpio *chip;
static OqcGpio *gpio;
static OqcSimFixture *fixture;
static OqcBench *bench;
static Rig *rig; /* for its recipe and its judge */

static OqcLink *open_fixture(gpointer data, OqcBenchDevice device, GError **error)
{
    return oqc_sim_fixture_open(fixture, error);
}

static void free_fixture(gpointer data)
{
    ck_assert(!oqc_sim_fixture_is_powered(fixture));
    oqc_sim_fixture_free(fixture);
}

static void set_up(void)
{
    static const OqcBenchOps ops = {.open = open_fixture, .free = free_fixture};
    static char label[] = "header", lid[] = "17", lamp[] = "13", enable[] = "26";
    const OqcGpioSettings settings = {
        label,
        {[OQC_GPIO_LID] = {lid}, [OQC_GPIO_BUSY_LAMP] = {lamp}, [OQC_GPIO_ENABLE] = {enable}}};
    OqcClock *clock = oqc_clock_new_virtual();

    bed = oqc_mock_bed_new();
    chip = oqc_mock_gpio_new(bed, 0, label);
    oqc_mock_gpio_drive(chip, LID, TRUE);
    gpio = oqc_gpio_open(&settings, NULL);
    fixture = oqc_sim_fixture_new(clock);
    bench = oqc_bench_new(&ops, NULL, clock, NULL, gpio);
    oqc_bench_set_gauge(bench, OQC_GAUGE_NONE, 0);
    rig = rig_new(RIG_PRODUCT, NULL);
}

static void tear_down(void)
{
    rig_free(rig);
    oqc_bench_free(bench);
    oqc_gpio_unref(gpio);
    oqc_mock_gpio_free(chip);
    oqc_mock_bed_free(bed);
}

START_TEST(the_busy_lamp_shows_that_manual_mode_has_the_socket_live)
{
    g_autoptr(GError) error = NULL;
    OqcManual *manual = oqc_manual_start(bench, &rig->recipe, NULL, &error);

    assert_no_error(error);
    ck_assert(oqc_mock_gpio_is_high(chip, BUSY_LAMP) && oqc_mock_gpio_is_high(chip, ENABLE));
    oqc_manual_stop(manual);
    ck_assert(!oqc_mock_gpio_is_high(chip, BUSY_LAMP) && !oqc_mock_gpio_is_high(chip, ENABLE));
}
END_TEST

/* The window holds the pins too, and so they outlast a bench. */
START_TEST(a_bench_that_is_freed_while_live_drops_the_master_enable)
{
    const OqcFixtureSetup setup = oqc_recipe_setup(&rig->recipe);
    gboolean shut;

    ck_assert(oqc_bench_connect(bench, NULL) && oqc_bench_read_lid(bench, &shut, NULL));
    ck_assert(oqc_bench_power_up(bench, &setup, NULL) && oqc_mock_gpio_is_high(chip, ENABLE));
    g_clear_pointer(&bench, oqc_bench_free);
    ck_assert(!oqc_mock_gpio_is_high(chip, ENABLE));
}
END_TEST

static gboolean unplug(Rig *unused, const OqcQuestion *question, OqcAnswer *answer)
{
    oqc_mock_gpio_set_plugged(chip, FALSE);
    *answer = (OqcAnswer){.kind = OQC_ANSWER_PASS};
    return TRUE;
}

START_TEST(a_lid_that_cannot_be_read_is_not_shut)
{
    rig->intervene = unplug;
    g_autoptr(OqcAttempt) attempt = oqc_sequence_run(&rig->recipe, bench, rig->judge, NULL);

    assert_outcome(attempt, OQC_OUTCOME_STATION_ERROR);
    assert_contains(attempt->error, "GPIO chip");
    ck_assert_ptr_null(strstr(rig->steps->str, "power-up"));
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("host-pins");
    TCase *tcase = oqc_test_case(suite, "pins");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, the_busy_lamp_shows_that_manual_mode_has_the_socket_live);
    tcase_add_test(tcase, a_bench_that_is_freed_while_live_drops_the_master_enable);
    tcase_add_test(tcase, a_lid_that_cannot_be_read_is_not_shut);
    return suite;
}
