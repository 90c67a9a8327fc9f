/* `oqc sim replay`: what a virtual panel makes of recorded traffic. */
#include "app/cli/common/bitmap-file.h"
#include "app/cli/virtual/commands.h"
#include "app/virtual/module.h"
#include "app/virtual/replay.h"

#include <stdio.h>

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
    g_autoptr(OqcProduct) product = oqc_cli_product(cli, oqc_cli_option(cli, "product"), error);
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
    oqc_virtual_module_for_product(product, &module);

    g_autoptr(OqcSimPanel) panel = oqc_sim_panel_new(&module, (guint32)seed, &faults);
    g_autoptr(JsonObject) result = json_object_new();

    if (!oqc_replay(oqc_cli_argument(cli, 0), panel, mode->supply, &shown, error))
        return FALSE;
    note(result, "warning", oqc_sim_panel_warning(panel));
    note(result, "violation", oqc_sim_panel_violation(panel));
    return oqc_cli_save_bitmap(cli, &shown, result, error);
}

static const OqcOption replay_options[] = {
    {"product", "NAME", "The product whose virtual panel listens", TRUE},
    {"out", "PBM", "The picture to write; 1 is lit", TRUE},
    {"supply", "MODE", "pump, external or single (default: the product's first)"},
    {"fault", "FAULTS", "Faults to put in the panel, joined by +"},
    {"seed", "N", "Decides the junk in RAM and the places of faults (default: 1)"},
    {0},
};

const OqcCommand oqc_replay_commands[] = {
    {"sim replay", "FILE", "Play C and D lines of hex bytes to a virtual panel", replay_options,
     run_replay},
    {0},
};
