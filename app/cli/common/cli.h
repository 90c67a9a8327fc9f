/* What a command of `oqc` is, and what it can ask of the running program. */
#pragma once

#include "app/bench/config.h"
#include "app/sequence/recipe.h"
#include "db/storage/db.h"

#include <json-glib/json-glib.h>

typedef struct OqcCli OqcCli;

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* such as "FILE"; NULL for a flag */
    const char *help;
    gboolean required;
} OqcOption;

typedef struct {
    const char *name;      /* one or two words: "lot open" */
    const char *arguments; /* such as "LOT [SERIAL]"; brackets mark optional ones */
    const char *summary;
    const OqcOption *options; /* ends with an empty row; may be NULL */
    gboolean (*run)(OqcCli *cli, GError **error);
} OqcCommand;

/* The words and options given. Each is NULL when it was left out. */
const char *oqc_cli_argument(const OqcCli *cli, guint index);
const char *oqc_cli_option(const OqcCli *cli, const char *name);
gboolean oqc_cli_flag(const OqcCli *cli, const char *name);

/* These leave `value` as it is when the option was left out. A choice is an index in `choices`,
 * which ends with NULL. A date is YYYY-MM-DD, local midnight, as microseconds since 1970. */
gboolean oqc_cli_integer(const OqcCli *cli, const char *name, gint64 min, gint64 max, gint64 *value,
                         GError **error);
gboolean oqc_cli_number(const OqcCli *cli, const char *name, double *value, GError **error);
gboolean oqc_cli_choice(const OqcCli *cli, const char *name, const char *const *choices, int *value,
                        GError **error);
gboolean oqc_cli_date(const OqcCli *cli, const char *name, gint64 *value, GError **error);
/* Reads --from and --to as the start of the first day and the end of the last; 0 is open. */
gboolean oqc_cli_period(const OqcCli *cli, gint64 *from, gint64 *to, GError **error);

/* The settings that --config selects, read on first use and lent. */
const OqcConfig *oqc_cli_config(OqcCli *cli, GError **error);
/* The database that --db and --sim select, opened on first use and lent. */
OqcDb *oqc_cli_db(OqcCli *cli, GError **error);
/* The same, but where the file is missing `*db` becomes NULL and nothing is created. */
gboolean oqc_cli_db_if_any(OqcCli *cli, OqcDb **db, GError **error);
/* The database with a person signed in, for commands that add records. */
OqcDb *oqc_cli_signed_in(OqcCli *cli, GError **error);
/* The same if that is QA, for a command that would otherwise ask for much before it is refused. */
OqcDb *oqc_cli_signed_in_as_qa(OqcCli *cli, GError **error);
/* Signs out and closes it, for a command that replaces the file. */
void oqc_cli_close_db(OqcCli *cli);
/* The product of this name, among the shipped ones if there is no database. Caller unrefs. */
OqcProduct *oqc_cli_product(OqcCli *cli, const char *name, GError **error);
/* The product's recipe for --bus and --supply. */
gboolean oqc_cli_recipe(const OqcCli *cli, const OqcProduct *product, OqcRecipe *recipe,
                        GError **error);
/* Writes the picture to --out, if that is given. */
gboolean oqc_cli_save_picture(OqcCli *cli, const OqcBitmap *bitmap, GError **error);

/* A PIN or a badge: from the file `path` (- is standard input), or if that is NULL from the
 * terminal with no echo. `option` is the one that names the file. Caller frees. */
char *oqc_cli_secret(const char *path, const char *prompt, const char *option, GError **error);
/* Cancelled by SIGINT, SIGTERM and SIGHUP, from the first call on. Lent. */
GCancellable *oqc_cli_cancellable(OqcCli *cli);

/* Prints to standard output as UTF-8 whatever the locale, and flushes. */
void oqc_cli_print(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Prints the object or array as one line. */
void oqc_cli_print_object(JsonObject *object);
void oqc_cli_print_array(JsonArray *array);
/* With --json prints the object, and otherwise the text. */
void oqc_cli_print_result(const OqcCli *cli, JsonObject *object, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
