#include "app/cli/plans/commands.h"
#include "app/product/catalogue.h"
#include "app/virtual/trial.h"
#include "reports/lot/json.h"

#include <stdio.h>

static JsonObject *describe(const OqcProduct *product)
{
    JsonObject *object = json_object_new();
    JsonArray *buses = json_array_new();
    JsonArray *supplies = json_array_new();

    for (guint i = 0; i < product->n_buses; i++)
        json_array_add_string_element(buses, oqc_bus_names[product->buses[i]]);
    for (guint i = 0; i < product->n_modes; i++)
        json_array_add_string_element(supplies, oqc_supply_names[product->modes[i].supply]);
    json_object_set_string_member(object, "name", product->name);
    json_object_set_string_member(object, "description", product->description);
    json_object_set_int_member(object, "revision", product->revision);
    json_object_set_string_member(object, "controller", product->controller->name);
    json_object_set_int_member(object, "width", product->width);
    json_object_set_int_member(object, "height", product->height);
    json_object_set_array_member(object, "buses", buses);
    json_object_set_array_member(object, "supplies", supplies);
    return object;
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    g_autoptr(JsonArray) array = json_array_new();
    OqcDb *db = NULL;
    g_auto(GStrv) names =
        oqc_cli_db_if_any(cli, &db, error) ? oqc_catalogue_names(db, error) : NULL;

    if (names == NULL)
        return FALSE;
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(OqcProduct) product = oqc_catalogue_find(db, *name, error);

        if (product == NULL)
            return FALSE;
        g_autofree char *revision = g_strdup_printf("revision %d", product->revision);
        if (oqc_cli_flag(cli, "json"))
            json_array_add_object_element(array, describe(product));
        else
            oqc_cli_print("%-26s %-11s %s\n", product->name,
                          product->revision > 0 ? revision : "shipped", product->description);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static gboolean run_show(OqcCli *cli, GError **error)
{
    g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_argument(cli, 0), error);

    if (product == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        g_autoptr(JsonObject) object = describe(product);

        json_object_set_string_member(object, "profile", product->text);
        oqc_cli_print_object(object);
    } else {
        oqc_cli_print("%s", product->text);
    }
    return TRUE;
}

static void print_result(const OqcCli *cli, const OqcProduct *product, const char *result)
{
    g_autoptr(JsonObject) object = describe(product);
    JsonArray *warnings = json_array_new();

    for (guint i = 0; i < product->warnings->len; i++) {
        json_array_add_string_element(warnings, product->warnings->pdata[i]);
        fprintf(stderr, "oqc: warning: %s\n", (const char *)product->warnings->pdata[i]);
    }
    json_object_set_array_member(object, "warnings", warnings);
    oqc_cli_print_result(cli, object, "%s: %s\n", product->name, result);
}

static OqcProduct *load(const OqcCli *cli, GError **error)
{
    return oqc_product_load(oqc_cli_argument(cli, 0), oqc_cli_option(cli, "encoding"), error);
}

static gboolean run_check(OqcCli *cli, GError **error)
{
    g_autoptr(OqcProduct) product = load(cli, error);

    if (product != NULL)
        print_result(cli, product, "the profile is valid.");
    return product != NULL;
}

static gboolean run_try(OqcCli *cli, GError **error)
{
    const OqcConfig *config = oqc_cli_config(cli, error);
    g_autoptr(OqcProduct) product = config != NULL ? load(cli, error) : NULL;
    g_autoptr(JsonArray) array = json_array_new();

    if (product == NULL)
        return FALSE;
    g_autoptr(GPtrArray) trials = oqc_trial_run(product, config->virtual_bench.meter);
    for (guint i = 0; i < trials->len; i++) {
        const OqcTrial *trial = trials->pdata[i];
        const char *verdict = oqc_outcome_code(trial->attempt->outcome);
        g_autofree char *why = oqc_trial_explain(trial);
        JsonObject *object = oqc_json_append_object(array);

        json_object_set_string_member(object, "bus", trial->bus);
        json_object_set_string_member(object, "supply", trial->supply);
        json_object_set_string_member(object, "verdict", verdict);
        json_object_set_string_member(object, "why", why);
        if (i == 0 && why == NULL && trial->model != NULL)
            fprintf(stderr, "%s\n", trial->model);
        if (!oqc_cli_flag(cli, "json"))
            oqc_cli_print("%-5s %-9s simulated %s%s%s\n", trial->bus, trial->supply, verdict,
                          why != NULL ? ": " : "", why != NULL ? why : "");
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static gboolean run_import(OqcCli *cli, GError **error)
{
    const char *path = oqc_cli_argument(cli, 0);
    g_autoptr(OqcProduct) product = load(cli, error);
    OqcDb *db = product != NULL ? oqc_cli_signed_in(cli, error) : NULL;
    g_autofree char *file = g_filename_display_basename(path);
    g_autofree char *origin = g_strconcat("Imported from ", file, NULL);
    const char *reason = oqc_cli_option(cli, "reason");
    g_autoptr(OqcProduct) present =
        db != NULL ? oqc_catalogue_revise(db, product->name, product->text,
                                          reason != NULL ? reason : origin, error)
                   : NULL;

    if (present == NULL)
        return FALSE;
    g_autofree char *result = g_strdup_printf("revision %d is in force.", present->revision);
    print_result(cli, present, present->revision > 0 ? result : "this is the shipped profile.");
    return TRUE;
}

static const OqcOption file_options[] = {
    {"encoding", "NAME", "The file's encoding, such as GBK or WINDOWS-1251"},
    {0},
};

static const OqcOption import_options[] = {
    {"encoding", "NAME", "The file's encoding, such as GBK or WINDOWS-1251"},
    {"reason", "TEXT", "Why, for the audit trail"},
    {0},
};

const OqcCommand oqc_product_commands[] = {
    {"product list", "", "List the products", NULL, run_list},
    {"product show", "NAME", "Print a product's profile", NULL, run_show},
    {"product check", "FILE", "Check a profile without importing it", file_options, run_check},
    {"product try", "FILE", "Try a profile on a good virtual unit, in each bus and supply", NULL,
     run_try},
    {"product import", "FILE", "Record a profile as a new product or revision (QA)", import_options,
     run_import},
    {0},
};
