/* `oqc pattern`: the test patterns. */
#include "app/cli/bench/commands.h"
#include "app/cli/common/bitmap-file.h"
#include "app/common/error.h"

#include <glib/gi18n-lib.h>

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
        g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_option(cli, "product"), error);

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

    g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_option(cli, "product"), error);
    g_autoptr(JsonObject) result = describe(pattern);

    if (product == NULL)
        return FALSE;
    oqc_pattern_draw(pattern, product->width, product->height, &bitmap);
    return oqc_cli_save_bitmap(cli, &bitmap, result, error);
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

const OqcCommand oqc_pattern_commands[] = {
    {"pattern list", NULL, "List the test patterns", list_options, run_list},
    {"pattern draw", "PATTERN", "Write a test pattern as a picture", draw_options, run_draw},
    {0},
};
