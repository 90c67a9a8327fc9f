/* The settings, the database and the person that a command works with. */
#include "app/cli/common/cli-private.h"
#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "app/records.h"
#include "app/text/decode.h"
#include "db/file/backup.h"
#include "db/people/people.h"
#include "db/records/station.h"
#include "reports/common/file.h"

#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#define MAX_PIN_FILE (1024 * 1024)

const OqcConfig *oqc_cli_config(OqcCli *cli, GError **error)
{
    if (cli->config == NULL)
        cli->config = oqc_config_load(oqc_cli_option(cli, "config"), error);
    return cli->config;
}

OqcDb *oqc_cli_db(OqcCli *cli, GError **error)
{
    if (cli->db == NULL)
        cli->db = oqc_records_open(oqc_cli_option(cli, "db"), oqc_cli_flag(cli, "sim"), error);
    return cli->db;
}

void oqc_cli_close_db(OqcCli *cli)
{
    g_clear_pointer(&cli->db, oqc_db_close);
    cli->signed_in = FALSE;
}

gboolean oqc_cli_db_if_any(OqcCli *cli, OqcDb **db, GError **error)
{
    g_autofree char *usual = oqc_records_default_path(oqc_cli_flag(cli, "sim"));
    const char *given = oqc_cli_option(cli, "db");

    *db = NULL;
    if (!g_file_test(given != NULL ? given : usual, G_FILE_TEST_EXISTS))
        return TRUE;
    *db = oqc_cli_db(cli, error);
    return *db != NULL;
}

static char *read_line(void)
{
    char line[1024] = "";

    return oqc_text_trim(fgets(line, sizeof line, stdin) != NULL ? line : "");
}

static char *ask(const char *prompt, gboolean hidden)
{
    struct termios before = {0};

    tcgetattr(STDIN_FILENO, &before);
    struct termios during = before;
    if (hidden)
        during.c_lflag = (during.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
    tcsetattr(STDIN_FILENO, TCSANOW, &during);
    fprintf(stderr, "%s: ", prompt);
    char *answer = read_line();
    tcsetattr(STDIN_FILENO, TCSANOW, &before);
    return answer;
}

char *oqc_cli_secret(const char *path, const char *prompt, const char *option, GError **error)
{
    if (g_strcmp0(path, "-") == 0)
        return read_line();
    if (path != NULL) {
        g_autofree char *text = oqc_text_load(path, MAX_PIN_FILE, error);
        return text != NULL ? oqc_text_trim(text) : NULL;
    }
    if (isatty(STDIN_FILENO))
        return ask(prompt, TRUE);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                "There is no terminal to ask on (%s). Put it in a file and name that with --%s.",
                prompt, option);
    return NULL;
}

static const char *option_or_variable(const OqcCli *cli, const char *option, const char *variable)
{
    const char *value =
        oqc_cli_flag(cli, option) ? oqc_cli_option(cli, option) : g_getenv(variable);

    return value != NULL && *value != '\0' ? value : NULL;
}

static gboolean sign_in(OqcCli *cli, GError **error)
{
    g_autofree char *user = g_strdup(option_or_variable(cli, "user", "OQC_USER"));

    if (oqc_db_is_simulated(cli->db))
        return user == NULL || oqc_db_sign_in(cli->db, user, "", error);

    g_autoptr(GPtrArray) people = oqc_db_list_people(cli->db, error);
    if (people == NULL)
        return FALSE;
    if (people->len == 0) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            "This station has no accounts yet. Make the first with “oqc user add "
                            "NAME --role qa”, or add --sim to try the virtual bench.");
        return FALSE;
    }
    if (user == NULL && !isatty(STDIN_FILENO)) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "Nobody is signed in. Give --user NAME and --pin-file FILE.");
        return FALSE;
    }
    if (user == NULL)
        user = ask("Name", FALSE);
    g_autofree char *pin = oqc_cli_secret(option_or_variable(cli, "pin-file", "OQC_PIN_FILE"),
                                          "PIN", "pin-file", error);
    return pin != NULL && oqc_db_sign_in(cli->db, user, pin, error);
}

OqcDb *oqc_cli_signed_in(OqcCli *cli, GError **error)
{
    if (cli->signed_in)
        return cli->db;

    const OqcConfig *config = oqc_cli_config(cli, error);
    cli->signed_in = config != NULL && oqc_cli_db(cli, error) != NULL && sign_in(cli, error) &&
                     oqc_db_name_station(cli->db, config->station_name, error) &&
                     oqc_db_get_last_key(cli->db, &cli->first_key, error);
    return cli->signed_in ? cli->db : NULL;
}

OqcDb *oqc_cli_signed_in_as_qa(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);

    return db != NULL && oqc_db_require_role(db, OQC_ROLE_QA, error) ? db : NULL;
}

OqcProduct *oqc_cli_product(OqcCli *cli, const char *name, GError **error)
{
    OqcDb *db = NULL;

    return oqc_cli_db_if_any(cli, &db, error) ? oqc_catalogue_find(db, name, error) : NULL;
}

gboolean oqc_cli_recipe(const OqcCli *cli, const OqcProduct *product, OqcRecipe *recipe,
                        GError **error)
{
    return oqc_recipe_init(recipe, product, oqc_cli_option(cli, "bus"),
                           oqc_cli_option(cli, "supply"), error);
}

gboolean oqc_cli_save_picture(OqcCli *cli, const OqcBitmap *bitmap, GError **error)
{
    const char *path = oqc_cli_option(cli, "out");
    g_autofree char *pbm = oqc_bitmap_to_pbm(bitmap);
    OqcDb *db = NULL;

    return path == NULL || (oqc_cli_db_if_any(cli, &db, error) &&
                            (db == NULL || oqc_db_check_not_own_file(db, path, error)) &&
                            oqc_file_save(path, pbm, strlen(pbm), error));
}
