/* The commands that vouch for the station itself. Their runs count in no lot. */
#include "app/bench/learning.h"
#include "app/bench/readiness.h"
#include "app/cli/bench/commands.h"
#include "app/cli/common/console.h"
#include "app/cli/virtual/options.h"
#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "app/product/compare.h"
#include "app/sequence/plan.h"
#include "db/people/people.h"

static OqcProduct *find_product(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);

    return db != NULL ? oqc_catalogue_find(db, oqc_cli_argument(cli, 0), error) : NULL;
}

static gboolean open_console(OqcConsole *console, OqcRecipe *recipe, OqcCli *cli,
                             const OqcProduct *product, GError **error)
{
    return oqc_cli_recipe(cli, product, recipe, error) &&
           oqc_console_open(console, cli, product, error) &&
           oqc_recipe_ready(recipe, console->inspector.bench, error);
}

/* Adds the attempt to `judged` when the answer is to go on. */
static OqcConsoleNext run_reference(const OqcConsole *console, const OqcRecipe *recipe,
                                    OqcPurpose purpose, const char *what, GPtrArray *judged,
                                    GError **error)
{
    g_auto(OqcUnitLabel) label = {0};
    OqcConsoleNext next = oqc_console_ask_label(console, NULL, what, &label, error);

    for (gboolean again = next == OQC_CONSOLE_GO_ON; again; again = next == OQC_CONSOLE_AGAIN) {
        g_autoptr(OqcVerdict) verdict =
            oqc_inspector_run_reference(&console->inspector, recipe, purpose, label.serial, error);

        next = oqc_console_report(console, verdict, error);
        if (next == OQC_CONSOLE_GO_ON)
            g_ptr_array_add(judged, oqc_record_copy(verdict->attempt));
    }
    return next;
}

static OqcConsoleNext check_with(const OqcConsole *console, const OqcRecipe *recipe,
                                 OqcPurpose purpose, const char *faults, GError **error)
{
    const gboolean good = purpose == OQC_PURPOSE_KNOWN_GOOD;
    const char *what = good ? "the known good unit" : "the known bad unit";
    g_autoptr(GPtrArray) judged = g_ptr_array_new_with_free_func(oqc_record_free);

    oqc_console_load(console, what, faults);
    const OqcConsoleNext next = run_reference(console, recipe, purpose, what, judged, error);
    if (next != OQC_CONSOLE_GO_ON || oqc_station_check_succeeded(judged->pdata[0]))
        return next;
    if (!good && ((const OqcAttempt *)judged->pdata[0])->outcome == OQC_OUTCOME_FAIL) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATION,
                            "The station check failed: the camera found nothing in the known bad "
                            "unit. It needs a defect in its picture, such as a dead line. A dark "
                            "glass will not do, since a covered lens looks the same.");
        return OQC_CONSOLE_FAILED;
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_STATION,
                "The station check failed: %s %s. No lot of %s can be inspected here until the "
                "check succeeds. Look at the socket and the leads, and run “oqc doctor”.",
                what, good ? "did not pass" : "passed", console->product->name);
    return OQC_CONSOLE_FAILED;
}

static gboolean run_station_check(OqcCli *cli, GError **error)
{
    g_autoptr(OqcProduct) product = find_product(cli, error);
    g_auto(OqcConsole) console = {0};
    OqcRecipe recipe;

    if (product == NULL || !oqc_cli_check_faults(cli, error) ||
        !open_console(&console, &recipe, cli, product, error))
        return FALSE;

    const char *faults = oqc_cli_flag(cli, "fault") ? oqc_cli_option(cli, "fault") : "missing-line";
    OqcConsoleNext next = check_with(&console, &recipe, OQC_PURPOSE_KNOWN_GOOD, NULL, error);
    if (next == OQC_CONSOLE_GO_ON)
        next = check_with(&console, &recipe, OQC_PURPOSE_KNOWN_BAD, faults, error);
    if (next == OQC_CONSOLE_GO_ON)
        oqc_terminal_say(
            "The station check succeeded: the good unit passed and the bad one failed.");
    return next != OQC_CONSOLE_FAILED;
}

static void print_thresholds(const OqcCli *cli, const OqcProduct *product)
{
    const OqcSignatureThresholds *thresholds = &product->signature;
    g_autoptr(JsonObject) object = json_object_new();

    json_object_set_string_member(object, "product", product->name);
    json_object_set_int_member(object, "revision", product->revision);
    json_object_set_double_member(object, "min_lit", thresholds->min_lit);
    json_object_set_double_member(object, "max_black", thresholds->max_black);
    json_object_set_double_member(object, "missing", thresholds->missing);
    json_object_set_double_member(object, "excess", thresholds->excess);
    oqc_cli_print_result(cli, object,
                         "%s, revision %d: min-lit %.2f mA, max-black %.2f %%, missing %.2f %%, "
                         "excess %.2f %%\n",
                         product->name, product->revision, 1e3 * thresholds->min_lit,
                         100 * thresholds->max_black, 100 * thresholds->missing,
                         100 * thresholds->excess);
}

static void print_changes(const OqcProduct *old, const OqcProduct *revised)
{
    g_autoptr(GPtrArray) changes = oqc_revision_compare(old->text, revised->text);

    oqc_cli_print("%s, revision %d\n", revised->name, revised->revision);
    for (guint i = 0; i < changes->len; i++) {
        g_autofree char *values = oqc_change_describe(changes->pdata[i]);

        oqc_cli_print("  %s: %s\n", ((const OqcChange *)changes->pdata[i])->key, values);
    }
}

static gboolean learn(OqcCli *cli, OqcLesson lesson, GError **error)
{
    g_autoptr(OqcProduct) product = find_product(cli, error);
    g_autoptr(OqcProduct) trial = product != NULL ? oqc_learning_product(product, error) : NULL;
    g_autoptr(GPtrArray) judged = g_ptr_array_new_with_free_func(oqc_record_free);
    g_auto(OqcConsole) console = {0};
    OqcConsoleNext next = OQC_CONSOLE_GO_ON;
    gint64 count = OQC_LEARNING_UNITS;
    OqcRecipe recipe;

    if (trial == NULL ||
        !oqc_cli_integer(cli, "count", OQC_SIGNATURE_MIN_UNITS, OQC_MAX_LEARNING_UNITS, &count,
                         error) ||
        !oqc_db_require_role(oqc_cli_db(cli, NULL), OQC_ROLE_QA, error) ||
        !open_console(&console, &recipe, cli, trial, error) ||
        !oqc_learning_connect(&recipe, console.inspector.bench, lesson, error))
        return FALSE;
    for (int i = 1; i <= count && next == OQC_CONSOLE_GO_ON; i++) {
        g_autofree char *what = g_strdup_printf("known good unit %d of %d", i, (int)count);

        oqc_console_load(&console, what, NULL);
        next = run_reference(&console, &recipe, OQC_PURPOSE_LEARNING, what, judged, error);
    }
    if (next == OQC_CONSOLE_QUIT)
        oqc_terminal_say("Stopped. The profile is as it was.");
    if (next != OQC_CONSOLE_GO_ON)
        return next == OQC_CONSOLE_QUIT;

    const char *reason = oqc_cli_option(cli, "reason");
    if (reason == NULL)
        reason = lesson == OQC_LEARN_LIMITS ? "Limits learnt from known good units"
                                            : "Signature thresholds learnt from known good units";
    oqc_cli_recipe(cli, product, &recipe, NULL);

    g_autoptr(OqcProduct) revised =
        oqc_learning_apply(console.inspector.db, &recipe, judged, lesson, reason, error);
    if (revised != NULL && lesson == OQC_LEARN_LIMITS && !oqc_cli_flag(cli, "json"))
        print_changes(product, revised);
    else if (revised != NULL)
        print_thresholds(cli, revised);
    return revised != NULL;
}

static gboolean run_learn_signature(OqcCli *cli, GError **error)
{
    return learn(cli, OQC_LEARN_SIGNATURE, error);
}

static gboolean run_learn_limits(OqcCli *cli, GError **error)
{
    return learn(cli, OQC_LEARN_LIMITS, error);
}

static gboolean run_waive(OqcCli *cli, GError **error)
{
    g_autoptr(JsonObject) object = json_object_new();
    gint64 start = 0;
    OqcDb *db = oqc_cli_date(cli, "until", &start, error) ? oqc_cli_signed_in(cli, error) : NULL;

    if (db == NULL)
        return FALSE;

    g_autoptr(GDateTime) last_day = g_date_time_new_from_unix_local(start / G_USEC_PER_SEC);
    g_autofree char *until = g_date_time_format(last_day, "%F");
    if (!oqc_calibration_waive(db, oqc_cli_config(cli, NULL), oqc_date_end(start),
                               oqc_cli_option(cli, "reason"), error))
        return FALSE;
    json_object_set_string_member(object, "until", until);
    oqc_cli_print_result(cli, object, "The overdue meter may be used until the end of %s.\n",
                         until);
    return TRUE;
}

static const OqcOption check_options[] = {
    OQC_OPTION_BUS,
    OQC_OPTION_SUPPLY,
    {"fault", "FAULTS", "On the virtual bench, what is wrong with the known bad unit"},
    OQC_OPTION_JUDGE,
    OQC_OPTION_ASK,
    {0},
};

const OqcOption oqc_learn_options[] = {
    {"count", "N", "How many known good units to run; 10 if left out"},
    {"reason", "TEXT", "Why, for the audit trail"},
    OQC_OPTION_BUS,
    OQC_OPTION_SUPPLY,
    {0},
};

static const OqcOption waive_options[] = {
    {"until", "DATE", "The last day on which the meter may be used", TRUE},
    {"reason", "TEXT", "Why, for the audit trail", TRUE},
    {0},
};

const OqcCommand oqc_station_commands[] = {
    {"station-check", "PRODUCT", "Check the station with a known good and a known bad unit",
     check_options, run_station_check},
    {"signature learn", "PRODUCT", "Learn the signature's thresholds from known good units (QA)",
     oqc_learn_options, run_learn_signature},
    {"limits learn", "PRODUCT", "Learn those, and closer current limits too (QA)",
     oqc_learn_options, run_learn_limits},
    {"calibration waive", "", "Allow a meter whose calibration is overdue, for a time (QA)",
     waive_options, run_waive},
    {0},
};
