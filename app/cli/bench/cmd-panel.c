/* Pictures: the test patterns, and what a virtual panel makes of recorded traffic. */
#include "app/bench/replay.h"
#include "app/bench/sim-module.h"
#include "app/cli/bench/commands.h"
#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "db/file/backup.h"
#include "reports/common/file.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

static OqcProduct *find_product(OqcCli *cli, GError **error)
{
    OqcDb *db = NULL;

    if (!oqc_cli_db_if_any(cli, &db, error))
        return NULL;
    return oqc_catalogue_find(db, oqc_cli_option(cli, "product"), error);
}

/* Writes the picture to --out, and adds to `result` what --json says of it. */
static gboolean save(OqcCli *cli, const OqcBitmap *bitmap, JsonObject *result, GError **error)
{
    const char *path = oqc_cli_option(cli, "out");
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *pbm = oqc_bitmap_to_pbm(bitmap);
    OqcDb *db = NULL;

    if (!oqc_cli_db_if_any(cli, &db, error) ||
        (db != NULL && !oqc_db_check_not_own_file(db, path, error)) ||
        !oqc_file_save(path, pbm, strlen(pbm), error))
        return FALSE;
    json_object_set_string_member(result, "file", name);
    json_object_set_int_member(result, "width", bitmap->width);
    json_object_set_int_member(result, "height", bitmap->height);
    json_object_set_int_member(result, "lit", oqc_bitmap_count(bitmap));
    oqc_cli_print_result(cli, result, "%s: %dx%d, %d pixels lit\n", name, bitmap->width,
                         bitmap->height, oqc_bitmap_count(bitmap));
    return TRUE;
}

static JsonObject *describe(const OqcPattern *pattern)
{
    static const char *const drives[] = {
        [OQC_DRIVE_RAM] = "ram", [OQC_DRIVE_ALL_ON] = "command", [OQC_DRIVE_DIM] = "dim"};
    JsonObject *object = json_object_new();
    JsonArray *defects = json_array_new();

    for (const char *const *code = pattern->defects; *code != NULL; code++)
        json_array_add_string_element(defects, *code);
    json_object_set_string_member(object, "name", pattern->name);
    json_object_set_string_member(object, "title", _(pattern->title));
    json_object_set_string_member(object, "look_for", _(pattern->look_for));
    json_object_set_string_member(object, "drive", drives[pattern->drive]);
    json_object_set_array_member(object, "defects", defects);
    return object;
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    g_autoptr(JsonArray) array = json_array_new();
    g_autoptr(GPtrArray) patterns = NULL;

    if (oqc_cli_option(cli, "product") != NULL) {
        g_autoptr(OqcProduct) product = find_product(cli, error);

        if (product == NULL)
            return FALSE;
        patterns = g_ptr_array_ref(product->patterns);
    } else {
        patterns = oqc_pattern_suite("long", OQC_BITMAP_MAX_WIDTH, OQC_BITMAP_MAX_HEIGHT);
    }
    for (guint i = 0; i < patterns->len; i++) {
        const OqcPattern *pattern = patterns->pdata[i];

        if (oqc_cli_flag(cli, "json"))
            json_array_add_object_element(array, describe(pattern));
        else
            oqc_cli_print("%-19s %s\n", pattern->name, _(pattern->look_for));
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static gboolean run_draw(OqcCli *cli, GError **error)
{
    const OqcPattern *pattern = oqc_pattern_find(oqc_cli_argument(cli, 0));
    OqcBitmap bitmap;

    if (pattern == NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("There is no pattern “%s”. Take a name from “oqc pattern list”."),
                    oqc_cli_argument(cli, 0));
        return FALSE;
    }

    g_autoptr(OqcProduct) product = find_product(cli, error);
    g_autoptr(JsonObject) result = describe(pattern);

    if (product == NULL)
        return FALSE;
    oqc_pattern_draw(pattern, product->width, product->height, &bitmap);
    return save(cli, &bitmap, result, error);
}

static void note(JsonObject *result, const char *key, const char *text)
{
    if (text == NULL) {
        json_object_set_null_member(result, key);
        return;
    }
    json_object_set_string_member(result, key, text);
    fprintf(stderr, "oqc: %s: %s.\n", key, text);
}

static gboolean run_replay(OqcCli *cli, GError **error)
{
    g_autoptr(OqcProduct) product = find_product(cli, error);
    const OqcSupplyMode *mode =
        product != NULL ? oqc_product_find_mode(product, oqc_cli_option(cli, "supply"), error)
                        : NULL;
    gint64 seed = 1;
    OqcSimFaults faults;
    OqcSimModule module;
    OqcBitmap shown;

    if (mode == NULL || !oqc_cli_integer(cli, "seed", 0, G_MAXUINT32, &seed, error) ||
        !oqc_sim_faults_parse(oqc_cli_option(cli, "fault"), &faults, error))
        return FALSE;
    oqc_sim_module_for_product(product, &module);

    g_autoptr(OqcSimPanel) panel = oqc_sim_panel_new(&module, (guint32)seed, &faults);
    g_autoptr(JsonObject) result = json_object_new();

    if (!oqc_replay(oqc_cli_argument(cli, 0), panel, mode->supply, &shown, error))
        return FALSE;
    note(result, "warning", oqc_sim_panel_warning(panel));
    note(result, "violation", oqc_sim_panel_violation(panel));
    return save(cli, &shown, result, error);
}

static const OqcOption list_options[] = {
    {"product", "NAME", "Only this product's patterns, in the order shown"},
    {0},
};

static const OqcOption draw_options[] = {
    {"product", "NAME", "The product whose glass gives the size", TRUE},
    {"out", "PBM", "The picture to write; 1 is lit", TRUE},
    {0},
};

static const OqcOption replay_options[] = {
    {"product", "NAME", "The product whose virtual panel listens", TRUE},
    {"out", "PBM", "The picture to write; 1 is lit", TRUE},
    {"supply", "MODE", "pump, external or single (default: the product's first)"},
    {"fault", "FAULTS", "Faults to put in the panel, joined by +"},
    {"seed", "N", "Decides the junk in RAM and the places of faults (default: 1)"},
    {0},
};

const OqcCommand oqc_panel_commands[] = {
    {"pattern list", NULL, "List the test patterns", list_options, run_list},
    {"pattern draw", "PATTERN", "Write a test pattern as a picture", draw_options, run_draw},
    {"sim replay", "FILE", "Play C and D lines of hex bytes to a virtual panel", replay_options,
     run_replay},
    {0},
};
