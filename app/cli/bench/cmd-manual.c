#include "app/bench/manual.h"
#include "app/cli/bench/commands.h"
#include "app/cli/common/console.h"
#include "app/cli/virtual/options.h"
#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "app/sequence/stand-in.h"
#include "reports/common/labels.h"

#include <math.h>

static void print_value(const OqcCli *cli, OqcMeasurement measurement, double value)
{
    const OqcMeasurementInfo *info = oqc_measurement_info(measurement);
    const char *unit = oqc_measurement_unit(measurement);
    g_autofree char *text = oqc_label_quantity(value, unit);
    g_autoptr(JsonObject) object = json_object_new();

    json_object_set_string_member(object, "measurement", info->code);
    if (isnan(value))
        json_object_set_null_member(object, "value");
    else
        json_object_set_double_member(object, "value", value);
    json_object_set_string_member(object, "unit", unit);
    json_object_set_boolean_member(object, "simulated", oqc_cli_flag(cli, "sim"));
    oqc_cli_print_result(cli, object, "%s: %s%s\n", info->code, isnan(value) ? "overload" : text,
                         oqc_cli_flag(cli, "sim") ? " (simulated)" : "");
}

static char *describe_orders(const OqcRecipe *recipe)
{
    GString *text = g_string_new("a pattern from “oqc pattern list”, off, or a reading:");
    OqcMeasurement list[OQC_MEASUREMENT_COUNT];
    const guint count = oqc_recipe_measurements(recipe, list);

    for (guint i = 0; i < count; i++)
        if (oqc_measurement_info(list[i])->phase != OQC_PHASE_OPTICAL)
            g_string_append_printf(text, "%s %s", i > 0 ? "," : "",
                                   oqc_measurement_info(list[i])->code);
    return g_string_free(text, FALSE);
}

static gboolean obey(const OqcCli *cli, OqcManual *manual, const OqcRecipe *recipe,
                     const char *order, GError **error)
{
    const OqcPattern *pattern = oqc_pattern_find(order);
    double value;

    if (pattern != NULL || g_ascii_strcasecmp(order, "off") == 0)
        return oqc_manual_show(manual, pattern, error);
    for (OqcMeasurement measurement = 0; measurement < OQC_MEASUREMENT_COUNT; measurement++) {
        if (g_ascii_strcasecmp(order, oqc_measurement_info(measurement)->code) != 0)
            continue;
        if (!oqc_manual_measure(manual, measurement, &value, error))
            return FALSE;
        print_value(cli, measurement, value);
        return TRUE;
    }

    g_autofree char *orders = describe_orders(recipe);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "“%s” is not known. Give %s.", order, orders);
    return FALSE;
}

static gboolean obey_list(OqcCli *cli, OqcManual *manual, const OqcRecipe *recipe, GError **error)
{
    g_auto(GStrv) orders = g_strsplit(oqc_cli_option(cli, "do"), ",", -1);

    for (char **order = orders; *order != NULL; order++)
        if (!obey(cli, manual, recipe, g_strstrip(*order), error))
            return FALSE;
    return TRUE;
}

static gboolean obey_terminal(OqcCli *cli, OqcManual *manual, const OqcRecipe *recipe,
                              GError **error)
{
    GCancellable *cancellable = oqc_cli_cancellable(cli);
    g_autoptr(OqcTerminal) terminal = oqc_terminal_new(NULL, cancellable);
    g_autofree char *orders = describe_orders(recipe);
    g_autoptr(GError) failure = NULL;

    oqc_terminal_say("The module is powered, with its display off.\n  [%s; q: power down]", orders);
    while (!g_cancellable_is_cancelled(cancellable) && oqc_manual_check(manual, &failure)) {
        g_autofree char *order = oqc_terminal_poll(terminal, OQC_CLOCK_PULSE_INTERVAL);
        g_autoptr(GError) problem = NULL;

        if (order != NULL && *order != '\0' && !obey(cli, manual, recipe, order, &problem) &&
            problem->domain == OQC_ERROR)
            oqc_terminal_refuse(terminal, problem->message);
    }
    if (g_cancellable_is_cancelled(cancellable))
        return oqc_terminal_finish(terminal, FALSE, error);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean run_manual(OqcCli *cli, GError **error)
{
    g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_argument(cli, 0), error);
    OqcRecipe recipe;

    if (product == NULL || !oqc_cli_check_faults(cli, error) ||
        !oqc_cli_recipe(cli, product, &recipe, error))
        return FALSE;

    g_autoptr(OqcBench) bench = oqc_cli_open_bench(cli, error);
    if (bench == NULL)
        return FALSE;
    oqc_stand_in_load(bench, product, 1, oqc_cli_option(cli, "fault"));

    g_autoptr(OqcManual) manual = oqc_manual_start(bench, &recipe, oqc_cli_cancellable(cli), error);
    return manual != NULL && (oqc_cli_flag(cli, "do") ? obey_list(cli, manual, &recipe, error)
                                                      : obey_terminal(cli, manual, &recipe, error));
}

static const OqcOption manual_options[] = {
    {"do", "LIST", "Patterns and readings to go through, such as all-on,ibat, instead of asking"},
    OQC_OPTION_BUS,
    OQC_OPTION_SUPPLY,
    OQC_OPTION_FAULT,
    {0},
};

const OqcCommand oqc_manual_commands[] = {
    {"manual", "PRODUCT", "Power a module, hold patterns and take readings; nothing is recorded",
     manual_options, run_manual},
    {0},
};
