#include "app/bench/first-run/wire-test.h"

#include "app/common/error.h"
#include "app/sequence/plan.h"
#include "app/sequence/screen.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Of the least lit current: what lighting every pixel must add, to count as having happened. */
#define RISE_SHARE 0.25

typedef struct {
    OqcBench *bench;
    OqcRecipe recipe;
    OqcScreen screen;
    OqcDiagnosis *diagnosis;
    OqcRemarkTopic topic; /* of the test under way */
} Test;

static gboolean fail(GError **error, const char *message)
{
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION, message);
    return FALSE;
}

static gboolean test_board(Test *test, GError **error)
{
    const gboolean connected = oqc_bench_connect(test->bench, error);
    const OqcFixture *fixture = oqc_bench_get_fixture(test->bench);

    if (fixture == NULL || !oqc_board_check_set_up(oqc_fixture_capabilities(fixture), NULL))
        return FALSE;
    oqc_diagnosis_add(test->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_FIXTURE,
                      _("The Mega answers, and is on the %s."),
                      oqc_board_title(oqc_fixture_capabilities(fixture)));
    test->topic = OQC_REMARK_METER;
    if (!connected)
        return FALSE;
    if (oqc_bench_get_gauge_model(test->bench) != NULL)
        oqc_diagnosis_add(test->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_METER, _("The %s answers."),
                          oqc_bench_get_gauge_model(test->bench)->title);
    test->topic = OQC_REMARK_FIXTURE;
    return oqc_recipe_plan_bench(&test->recipe, test->bench, error);
}

static gboolean test_power(Test *test, GError **error)
{
    const OqcFixture *fixture = oqc_bench_get_fixture(test->bench);

    test->topic = OQC_REMARK_RAILS;
    /* Only a second power-up shows that the supply is emptied after the first. */
    if (!oqc_screen_power_up(&test->screen, test->bench, &test->recipe, error) ||
        !oqc_bench_power_down(test->bench, error) ||
        !oqc_screen_power_up(&test->screen, test->bench, &test->recipe, error))
        return FALSE;
    if (oqc_fixture_capabilities(fixture)->features & OQC_FEATURE_CHECKS_WIRES)
        oqc_diagnosis_add(test->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_RAILS,
                          _("The switch works, and all five signals reach the level shifter."));
    return TRUE;
}

/* These controllers have two addresses, which differ in the last bit. */
static gboolean test_address(Test *test, GError **error)
{
    const OqcFixture *fixture = oqc_bench_get_fixture(test->bench);
    OqcFixtureSetup other = oqc_recipe_setup(&test->recipe);

    if (oqc_fixture_response(fixture) == OQC_RESPONSE_GOOD) {
        oqc_diagnosis_add(test->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_MODULE,
                          _("It answers at I2C address %02X."), other.i2c_address);
        return TRUE;
    }
    other.i2c_address ^= 1;
    if (!oqc_bench_power_down(test->bench, error) ||
        !oqc_bench_power_up(test->bench, &other, error))
        return FALSE;
    if (oqc_fixture_response(fixture) != OQC_RESPONSE_GOOD)
        return fail(error, _("Nothing answers on I2C. Check the wires from the shifter's A1 to "
                             "SCL, A2 to SDA and A3 to any RES, the module's VCC and GND, and the "
                             "two wires that carry its current."));
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                _("It answers at I2C address %02X. On the Products page, set i2c-address = %02X in "
                  "its profile."),
                other.i2c_address, other.i2c_address);
    return FALSE;
}

static gboolean read_showing(Test *test, const char *pattern, double *amps, GError **error)
{
    const OqcProbe probe = oqc_recipe_probe(&test->recipe, oqc_recipe_main_current(&test->recipe));

    return oqc_screen_show(&test->screen, oqc_pattern_find(pattern), error) &&
           oqc_bench_measure(test->bench, &probe, amps, error) &&
           (!isnan(*amps) || fail(error, _("The current is beyond the range. Look for a short "
                                           "circuit, and check the order of VCC and GND.")));
}

/* The current shows whether commands arrive, and then whether data does. */
static gboolean test_current(Test *test, GError **error)
{
    const OqcLimit *limit = &test->recipe.mode->limits[oqc_recipe_main_current(&test->recipe)];
    const double rise = RISE_SHARE * limit->min;
    double by_command, dark, by_data;

    if (!read_showing(test, "all-on-command", &by_command, error))
        return FALSE;
    if (by_command < -rise)
        return fail(error, _("The current flows backwards. Swap the two wires that carry it "
                             "through the sensor or the meter."));
    if (by_command < rise && test->recipe.bus == OQC_BUS_I2C)
        return fail(error, _("The module answers, yet next to no current is seen. Check that its "
                             "VCC comes through the sensor or the meter, the shunt's value, and "
                             "the product."));
    if (by_command < rise)
        return fail(error, _("The module does not light. Check its VCC and GND, the two wires that "
                             "carry its current, and those from the shifter's A1, A2, A3 and A5."));
    if (!read_showing(test, "all-off", &dark, error) ||
        !read_showing(test, "all-on", &by_data, error))
        return FALSE;
    if (by_data - dark < rise)
        return fail(error, _("The module takes commands but no picture. Check the wire from the "
                             "shifter's A4 to DC, and that the product is the right one."));

    g_autofree char *text = oqc_quantity_format(by_data, OQC_QUANTITY_CURRENT);
    if (oqc_limit_holds(limit, by_data))
        oqc_diagnosis_add(test->diagnosis, OQC_REMARK_GOOD, OQC_REMARK_MODULE,
                          _("It draws %s with every pixel lit."), text);
    else
        oqc_diagnosis_add(test->diagnosis, OQC_REMARK_WARNING, OQC_REMARK_MODULE,
                          _("It draws %s with every pixel lit, which is outside the profile's "
                            "limits. Check the shunt's value and the product."),
                          text);
    return TRUE;
}

static gboolean test_module(Test *test, GError **error)
{
    test->topic = OQC_REMARK_MODULE;
    if (test->recipe.bus == OQC_BUS_I2C && !test_address(test, error))
        return FALSE;
    if (oqc_recipe_reads_current(&test->recipe))
        return test_current(test, error);
    oqc_diagnosis_add(test->diagnosis, OQC_REMARK_NOTE, OQC_REMARK_MODULE,
                      _("No current is measured, so only the picture can prove its wires."));
    return TRUE;
}

OqcDiagnosis *oqc_wire_test_run(OqcBench *bench, const OqcRecipe *recipe, GCancellable *cancellable)
{
    Test test = {bench, *recipe, .diagnosis = oqc_diagnosis_new(), .topic = OQC_REMARK_FIXTURE};
    g_autoptr(GError) error = NULL;

    oqc_bench_set_cancellable(bench, cancellable);
    const gboolean passed =
        test_board(&test, &error) && test_power(&test, &error) && test_module(&test, &error);
    oqc_bench_power_down(bench, passed ? &error : NULL);
    oqc_bench_set_cancellable(bench, NULL);
    if (error != NULL)
        oqc_diagnosis_add(test.diagnosis, OQC_REMARK_FAULT, test.topic, "%s", error->message);
    return test.diagnosis;
}

gboolean oqc_wire_test_light(OqcBench *bench, const OqcRecipe *recipe, GCancellable *cancellable,
                             GError **error)
{
    const GTimeSpan allowed = recipe->product->waits.unattended;
    OqcRecipe planned = *recipe;
    OqcScreen screen;

    oqc_bench_set_cancellable(bench, cancellable);
    const gboolean shown =
        oqc_recipe_plan_bench(&planned, bench, error) &&
        oqc_screen_power_up(&screen, bench, &planned, error) &&
        oqc_screen_show(&screen, oqc_pattern_find(OQC_WIRE_TEST_PATTERN), error) &&
        oqc_clock_wait(oqc_bench_get_clock(bench), allowed > 0 ? allowed : G_TIME_SPAN_MINUTE,
                       error);
    const gboolean off = oqc_bench_power_down(bench, shown ? error : NULL);

    oqc_bench_set_cancellable(bench, NULL);
    return shown && off;
}

const char *oqc_wire_test_picture_advice(OqcBus bus)
{
    if (bus == OQC_BUS_I2C)
        return _("If it is dark, shifted or upside down, choose another product: a 1.3 inch board "
                 "is usually an SH1106. If it flickers, shorten the wires.");
    return _("If it is dark, check VCC, GND and the wires from the shifter's A1, A2, A3 and A5. If "
             "it shows noise, check A4 to DC, and shorten the wires. If it is shifted or upside "
             "down, choose another product.");
}
