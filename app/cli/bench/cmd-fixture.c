#include "app/bench/config.h"
#include "app/cli/bench/commands.h"
#include "app/common/error.h"
#include "drivers/fixture/fixture.h"
#include "drivers/fixture/flash.h"

static const char *choose_port(OqcCli *cli, GError **error)
{
    if (oqc_cli_flag(cli, "sim")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "The virtual fixture has its firmware built in. Leave out --sim to "
                            "load a real one.");
        return NULL;
    }
    if (oqc_cli_flag(cli, "port"))
        return oqc_cli_option(cli, "port");

    const OqcConfig *config = oqc_cli_config(cli, error);
    if (config == NULL)
        return NULL;
    if (config->fixture_port == NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    "%s names no port for the fixture. Give one with --port; “oqc doctor” lists "
                    "the ports.",
                    config->path);
    return config->fixture_port;
}

static gboolean run_flash(OqcCli *cli, GError **error)
{
    const char *port = choose_port(cli, error);
    g_autofree char *image = NULL;
    g_autofree char *identity =
        port != NULL ? oqc_flash_load(port, &image, oqc_cli_cancellable(cli), error) : NULL;

    if (identity == NULL)
        return FALSE;

    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_string_member(object, "port", port);
    json_object_set_string_member(object, "image", image);
    json_object_set_string_member(object, "identity", identity);
    oqc_cli_print_result(cli, object, "Loaded %s.\n%s answers as %s.\n", image, port, identity);
    return TRUE;
}

static const OqcOption flash_options[] = {
    {"port", "DEVICE", "The Arduino's serial port, in place of the fixture's in the settings"},
    {0},
};

const OqcCommand oqc_fixture_commands[] = {
    {"fixture flash", "", "Load the firmware into the fixture's Arduino Mega", flash_options,
     run_flash},
    {0},
};
