/* The first run's tests and the whole sequence, on the compiled firmware under libsimavr, with each
 * wire of the starter bench open in turn. */
#include "app/bench/first-run/wire-test.h"
#include "app/product/catalogue.h"
#include "app/sequence/sequence.h"
#include "drivers/sim/panel/sight.h"
#include "tests/drivers/firmware/breadboard.h"
#include "tests/drivers/fixture/setup.h"
#include "tests/support/test.h"

#define PRODUCT "TOJMD013C"

static OqcProduct *product;
static OqcRecipe recipe;
static OqcSimPanel *panel;
static OqcTestMega *mega;
static OqcTestBreadboard board;
static OqcBench *bench;
static void (*on_step)(const char *code);

static OqcLink *open_mega(gpointer data, OqcBenchDevice device, GError **error)
{
    return oqc_test_mega_open(mega);
}

/* The signature takes most of a unit's time, and one test is enough for it. */
static void build(OqcBus bus, OqcTestWire open, const char *faults, gboolean with_signature)
{
    static const OqcBenchOps ops = {.open = open_mega};
    g_autoptr(OqcProduct) shipped = oqc_catalogue_find(NULL, PRODUCT, NULL);
    g_autoptr(GString) text = g_string_new(shipped->text);
    OqcClock *clock = oqc_clock_new_virtual();

    oqc_settings_edit(text, "signature", "use", with_signature ? "binding" : "off");
    product = oqc_product_parse(text->str, PRODUCT, NULL);
    ck_assert(oqc_recipe_init(&recipe, product, oqc_bus_names[bus], NULL, NULL));
    panel = oqc_test_panel_new(&(OqcTestWiring){PRODUCT, bus, OQC_SUPPLY_SINGLE}, faults);
    mega = oqc_test_mega_new(clock, panel);
    oqc_test_mega_load_firmware(mega);
    oqc_test_breadboard_init(&board, mega, panel, bus);
    board.open = open;
    bench = oqc_bench_new(&ops, NULL, clock, NULL, NULL);
    oqc_bench_set_gauge(bench, OQC_GAUGE_SENSOR, 15);
}

static void tear_down(void)
{
    oqc_test_mega_sync(mega);
    ck_assert(!board.powered && !board.driven_while_off);
    oqc_bench_free(bench);
    oqc_test_mega_free(mega);
    oqc_sim_panel_free(panel);
    oqc_product_unref(product);
}

/* An inspector who sees the glass, and who never finds the module badly seated. */
static void look(OqcJudge *judge, const OqcQuestion *question, gpointer data)
{
    OqcAnswer answer = {.kind = OQC_ANSWER_PASS};
    OqcGlassPicture picture;

    if (question == NULL)
        return;
    if (question->kind == OQC_QUESTION_PATTERN) {
        oqc_test_mega_sync(mega);
        oqc_sim_panel_picture(panel, oqc_clock_now(oqc_bench_get_clock(bench)), &picture);

        const OqcSightings seen = oqc_sight_compare(&picture, &question->expected);
        if (seen.count > 0)
            answer = (OqcAnswer){OQC_ANSWER_FAIL, {{seen.items[0].defect, -1, -1}}, 1};
    } else if (question->kind != OQC_QUESTION_COSMETIC) {
        answer.kind = OQC_ANSWER_FAIL;
    }
    ck_assert(oqc_judge_answer(judge, question->id, &answer));
}

static void note_step(const char *code, gpointer data)
{
    if (on_step != NULL)
        on_step(code);
}

static OqcOutcome inspect(void)
{
    static const OqcJudgeOps ops = {.ask = look, .step = note_step};
    g_autoptr(OqcJudge) judge = oqc_judge_new(&ops, NULL);
    g_autoptr(OqcAttempt) attempt = oqc_sequence_run(&recipe, bench, judge, NULL);

    return attempt->outcome;
}

/* The fault that ends the first run's tests, or "". Caller frees. */
static char *test_wires(void)
{
    g_autoptr(OqcDiagnosis) diagnosis = oqc_wire_test_run(bench, &recipe, NULL);
    const OqcRemark *last = diagnosis->remarks->pdata[diagnosis->remarks->len - 1];

    return g_strdup(last->level == OQC_REMARK_FAULT ? last->text : "");
}

/* What the first run must say of each open wire, on SPI and, where that differs, on I2C. */
static const struct {
    const char *spi, *i2c;
} advice[WIRE_COUNT] = {
    [WIRE_NONE] = {""},
    [WIRE_STRAP] = {"pin 2 to GND"},
    [WIRE_SWITCH_VIN] = {"to the switch's VIN"},
    [WIRE_SENSE_VIN] = {"to A6"},
    [WIRE_SWITCH_GND] = {"its VIN and GND"},
    [WIRE_SWITCH_ON] = {"pin 12 to its ON"},
    [WIRE_SENSE_VOUT] = {"VOUT to A7"},
    [WIRE_SHIFTER_VA] = {"VA, OE, VB and GND"},
    [WIRE_SHIFTER_OE] = {"VA, OE, VB and GND"},
    [WIRE_SHIFTER_VB] = {"VA, OE, VB and GND"},
    [WIRE_SHIFTER_GND] = {"VA, OE, VB and GND"},
    [WIRE_B1] = {"pin 6 "},
    [WIRE_B2] = {"pin 7 "},
    [WIRE_B3] = {"pin 8 "},
    [WIRE_B4] = {"pin 9 "},
    [WIRE_B5] = {"pin 11 "},
    [WIRE_A1] = {"A1"},
    [WIRE_A2] = {"A2"},
    [WIRE_A3] = {"A3"},
    [WIRE_A4] = {"A4", ""}, /* on I2C these two are low, as the model's open inputs are */
    [WIRE_A5] = {"A5", ""},
    [WIRE_SHUNT_IN] = {"carry its current"},
    [WIRE_MODULE_VCC] = {"VCC"},
    [WIRE_MODULE_GND] = {"GND"},
    [WIRE_SENSOR_VIN] = {"its VIN and GND"},
    [WIRE_SENSOR_GND] = {"its VIN and GND"},
    [WIRE_SENSOR_SDA] = {"pin 20 to its SDA"},
    [WIRE_SENSOR_SCL] = {"pin 21 to its SCL"},
    [WIRE_BLEED] = {"resistor from its VOUT"},
};

START_TEST(an_open_wire_is_named_and_passes_no_unit)
{
    const OqcBus bus = _i < WIRE_COUNT ? OQC_BUS_SPI4 : OQC_BUS_I2C;
    const OqcTestWire wire = (OqcTestWire)(_i % WIRE_COUNT);
    const char *expected =
        bus == OQC_BUS_I2C && advice[wire].i2c != NULL ? advice[wire].i2c : advice[wire].spi;
    const gboolean harmless = *expected == '\0';

    build(bus, wire, NULL, FALSE);
    g_autofree char *fault = test_wires();
    assert_contains(fault, expected);
    ck_assert_msg(harmless == (*fault == '\0'), "%s", fault);
    ck_assert_int_eq(inspect() == OQC_OUTCOME_PASS, harmless);
    tear_down();
    if (!harmless)
        return;
    build(bus, wire, "over-current", FALSE);
    ck_assert_int_eq(inspect(), OQC_OUTCOME_FAIL);
    tear_down();
}
END_TEST

static const char *sticks_at;
static OqcSimInaFault sticks_as;

static void stick(const char *code)
{
    if (!g_str_equal(code, sticks_at))
        return;
    board.sensor.fault = sticks_as;
    if (sticks_as == OQC_SIM_INA_SOUND)
        board.sensor.chip = OQC_SIM_INA_ABSENT;
}

/* The unit draws too much, which only the sensor can tell. It sticks before its reading of nothing
 * or after it, or holding a good unit's current. SOUND stands for a sensor that is gone. */
START_TEST(a_sensor_that_is_gone_or_stuck_passes_no_unit)
{
    const int moment = _i / 4;
    /* 45 mA through 15 mΩ, in steps of 78.125 nV. */
    const gint32 good_unit = 8640;

    build(OQC_BUS_SPI4, WIRE_NONE, "over-current", FALSE);
    sticks_as = (OqcSimInaFault)(_i % 4);
    sticks_at = moment == 1 ? "isupply" : "power-up";
    on_step = stick;
    if (moment == 2)
        board.sensor.result = good_unit;
    ck_assert_int_eq(inspect(), OQC_OUTCOME_STATION_ERROR);
    on_step = NULL;
    tear_down();
}
END_TEST

START_TEST(the_signature_is_taken_through_the_sensor)
{
    build(OQC_BUS_SPI4, WIRE_NONE, NULL, TRUE);
    ck_assert_int_eq(inspect(), OQC_OUTCOME_PASS);
    assert_no_violation(oqc_sim_panel_violation(panel));
    tear_down();
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("starter-wires");
    TCase *wires = oqc_test_case(suite, "wires");

    tcase_add_loop_test(wires, an_open_wire_is_named_and_passes_no_unit, 0, 2 * WIRE_COUNT);
    tcase_add_loop_test(wires, a_sensor_that_is_gone_or_stuck_passes_no_unit, 0, 12);
    tcase_add_test(wires, the_signature_is_taken_through_the_sensor);
    return suite;
}
