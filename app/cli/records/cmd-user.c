/* The accounts of this station. PINs and badges come from files or the terminal, never from the
 * command line, which other users can see. */
#include "app/cli/records/commands.h"
#include "app/common/error.h"
#include "app/text/decode.h"
#include "db/people/people.h"

static const char *const role_names[] = {"operator", "qa", NULL};

static JsonObject *person_to_json(const OqcPerson *person)
{
    JsonObject *object = json_object_new();

    json_object_set_string_member(object, "name", person->name);
    json_object_set_string_member(object, "role", oqc_role_code(person->role));
    json_object_set_boolean_member(object, "active", person->active);
    json_object_set_boolean_member(object, "pin", person->has_pin);
    json_object_set_boolean_member(object, "badge", person->has_badge);
    return object;
}

static void print_person(const OqcPerson *person)
{
    oqc_cli_print("%s: %s%s%s%s\n", person->name, oqc_role_code(person->role),
                  person->has_pin ? ", PIN" : "", person->has_badge ? ", badge" : "",
                  person->active ? "" : ", disabled");
}

static gboolean show(OqcCli *cli, OqcDb *db, const char *name, GError **error)
{
    g_autoptr(OqcPerson) person = oqc_db_get_person(db, name, error);
    if (person == NULL)
        return FALSE;

    g_autoptr(JsonObject) object = person_to_json(person);
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_object(object);
    else
        print_person(person);
    return TRUE;
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    g_autoptr(JsonArray) array = json_array_new();
    OqcDb *db = NULL;
    if (!oqc_cli_db_if_any(cli, &db, error))
        return FALSE;
    g_autoptr(GPtrArray) people = db != NULL ? oqc_db_list_people(db, error) : g_ptr_array_new();
    if (people == NULL)
        return FALSE;

    for (guint i = 0; i < people->len; i++) {
        json_array_add_object_element(array, person_to_json(people->pdata[i]));
        if (!oqc_cli_flag(cli, "json"))
            print_person(people->pdata[i]);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    else if (people->len == 0)
        oqc_cli_print("There are no accounts. Make the first with “oqc user add NAME”.\n");
    return TRUE;
}

/* To the database an empty secret means "remove it", which an empty file must not do. */
static char *read_secret(const char *path, const char *prompt, const char *option, GError **error)
{
    g_autofree char *secret = oqc_cli_secret(path, prompt, option, error);

    if (secret == NULL || *secret != '\0')
        return g_steal_pointer(&secret);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "%s: it is empty. Give one.", prompt);
    return NULL;
}

/* On a terminal it is asked twice, since nobody sees what is typed. */
static char *read_new_pin(const char *path, GError **error)
{
    g_autofree char *pin = read_secret(path, "New PIN", "new-pin-file", error);
    if (pin == NULL || path != NULL)
        return g_steal_pointer(&pin);

    g_autofree char *again = read_secret(NULL, "New PIN again", "new-pin-file", error);
    if (again != NULL && g_str_equal(pin, again))
        return g_steal_pointer(&pin);
    if (again != NULL)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            "The two PINs differ. Nothing was changed; try again.");
    return NULL;
}

/* Leaves `badge` NULL unless one is asked for. */
static gboolean read_badge(const OqcCli *cli, char **badge, GError **error)
{
    if (!oqc_cli_flag(cli, "badge") && !oqc_cli_flag(cli, "badge-file"))
        return TRUE;
    *badge = read_secret(oqc_cli_option(cli, "badge-file"), "Badge", "badge-file", error);
    return *badge != NULL;
}

static gboolean run_add(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(GPtrArray) people = db != NULL ? oqc_db_list_people(db, error) : NULL;
    if (people == NULL)
        return FALSE;

    const gboolean first = people->len == 0 && !oqc_db_is_simulated(db);
    int role = first ? OQC_ROLE_QA : OQC_ROLE_OPERATOR;
    g_autofree char *badge = NULL;
    if (!oqc_cli_choice(cli, "role", role_names, &role, error) ||
        (!first && oqc_cli_signed_in_as_qa(cli, error) == NULL) || !read_badge(cli, &badge, error))
        return FALSE;

    /* Whoever makes the first account is its holder, so their own PIN will do. */
    const char *pin_file = oqc_cli_option(cli, "new-pin-file");
    if (pin_file == NULL && first)
        pin_file = oqc_cli_option(cli, "pin-file");
    const gboolean wants_pin = pin_file != NULL || badge == NULL || role == OQC_ROLE_QA;
    g_autofree char *pin = wants_pin ? read_new_pin(pin_file, error) : NULL;
    if (wants_pin && pin == NULL)
        return FALSE;

    g_autofree char *name = oqc_text_trim(oqc_cli_argument(cli, 0));
    const OqcAccount account = {.name = name,
                                .role = role,
                                .pin = pin,
                                .badge = badge,
                                .reason = oqc_cli_option(cli, "reason")};
    return oqc_db_add_person(db, &account, error) && show(cli, db, name, error);
}

static gboolean check_exclusive(const OqcCli *cli, const char *one, const char *other,
                                GError **error)
{
    if (!oqc_cli_flag(cli, one) || !oqc_cli_flag(cli, other))
        return TRUE;
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "Give --%s or --%s, not both.", one, other);
    return FALSE;
}

static gboolean check_changes(const OqcCli *cli, GError **error)
{
    return check_exclusive(cli, "disable", "enable", error) &&
           check_exclusive(cli, "no-pin", "new-pin", error) &&
           check_exclusive(cli, "no-pin", "new-pin-file", error) &&
           check_exclusive(cli, "no-badge", "badge", error) &&
           check_exclusive(cli, "no-badge", "badge-file", error);
}

static gboolean run_change(OqcCli *cli, GError **error)
{
    OqcDb *db = check_changes(cli, error) ? oqc_cli_signed_in_as_qa(cli, error) : NULL;
    g_autoptr(OqcPerson) person =
        db != NULL ? oqc_db_get_person(db, oqc_cli_argument(cli, 0), error) : NULL;
    if (person == NULL)
        return FALSE;

    int role = person->role;
    g_autofree char *badge = NULL;
    if (!oqc_cli_choice(cli, "role", role_names, &role, error) || !read_badge(cli, &badge, error))
        return FALSE;
    const char *pin_file = oqc_cli_option(cli, "new-pin-file");
    const gboolean wants_pin = pin_file != NULL || oqc_cli_flag(cli, "new-pin");
    g_autofree char *pin = wants_pin ? read_new_pin(pin_file, error) : NULL;
    if (wants_pin && pin == NULL)
        return FALSE;

    const OqcAccount account = {
        .name = person->name,
        .role = role,
        .disabled = person->active ? oqc_cli_flag(cli, "disable") : !oqc_cli_flag(cli, "enable"),
        .pin = oqc_cli_flag(cli, "no-pin") ? "" : pin,
        .badge = oqc_cli_flag(cli, "no-badge") ? "" : badge,
        .reason = oqc_cli_option(cli, "reason"),
    };
    return oqc_db_change_person(db, &account, error) && show(cli, db, person->name, error);
}

static gboolean run_pin(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);
    g_autofree char *pin =
        db != NULL ? read_new_pin(oqc_cli_option(cli, "new-pin-file"), error) : NULL;

    return pin != NULL && oqc_db_change_own_pin(db, pin, error) &&
           show(cli, db, oqc_db_get_user(db), error);
}

static const OqcOption add_options[] = {
    {"role", "ROLE", "operator or qa; the first account is qa, later ones operator"},
    {"new-pin-file", "FILE", "Read the account's PIN from FILE, instead of asking"},
    {"badge", NULL, "Ask for a badge to be scanned; an operator then needs no PIN"},
    {"badge-file", "FILE", "Read the badge's code from FILE"},
    {"reason", "TEXT", "Why, for the audit trail"},
    {0},
};

static const OqcOption change_options[] = {
    {"reason", "TEXT", "Why, for the audit trail", .required = TRUE},
    {"role", "ROLE", "operator or qa"},
    {"new-pin", NULL, "Ask for a new PIN, which also ends a wait after wrong tries"},
    {"new-pin-file", "FILE", "Read the new PIN from FILE"},
    {"no-pin", NULL, "Take the PIN away"},
    {"badge", NULL, "Ask for a new badge to be scanned"},
    {"badge-file", "FILE", "Read the new badge's code from FILE"},
    {"no-badge", NULL, "Take the badge away"},
    {"disable", NULL, "Stop the account from signing in, and free its badge"},
    {"enable", NULL, "Let it sign in again"},
    {0},
};

static const OqcOption pin_options[] = {
    {"new-pin-file", "FILE", "Read the new PIN from FILE, instead of asking"},
    {0},
};

const OqcCommand oqc_user_commands[] = {
    {"user list", "", "List this station's accounts", NULL, run_list},
    {"user add", "NAME", "Make an account (QA)", add_options, run_add},
    {"user change", "NAME", "Change, disable or enable an account (QA)", change_options,
     run_change},
    {"user pin", "", "Change your own PIN", pin_options, run_pin},
    {0},
};
