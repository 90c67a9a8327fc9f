/* Opening lots and looking at them. */
#include "app/cli/common/describe.h"
#include "app/cli/lots/commands.h"
#include "app/lot/opening.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/queries/lot-list.h"
#include "reports/common/file.h"
#include "reports/common/json-text.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"
#include "reports/lot/wording.h"

static gboolean run_open(OqcCli *cli, GError **error)
{
    gint64 size = 0;
    OqcLotRequest request = {
        .name = oqc_cli_argument(cli, 0),
        .product = oqc_cli_option(cli, "product"),
        .customer = oqc_cli_option(cli, "customer"),
        .order = oqc_cli_option(cli, "order"),
        .date_code = oqc_cli_option(cli, "date-code"),
        .notes = oqc_cli_option(cli, "notes"),
        .bus = oqc_cli_option(cli, "bus"),
        .supply = oqc_cli_option(cli, "supply"),
        .resubmits = oqc_cli_option(cli, "resubmits"),
        .tightened = oqc_cli_flag(cli, "tightened"),
        .sort = oqc_cli_flag(cli, "sort"),
        .confirmed = oqc_cli_flag(cli, "confirm"),
    };

    if (!oqc_cli_integer(cli, "size", 1, OQC_MAX_LOT_SIZE, &size, error) ||
        !oqc_cli_integer(cli, "seed", 1, G_MAXINT32, &request.seed, error))
        return FALSE;
    request.size = (int)size;

    OqcDb *db = oqc_cli_signed_in(cli, error);
    request.bench = db != NULL ? oqc_cli_config(cli, NULL) : NULL;
    g_autoptr(OqcLot) lot = db != NULL ? oqc_lot_open(db, &request, error) : NULL;
    g_autoptr(OqcSample) sample = lot != NULL ? oqc_sample_load(db, lot->record.id, error) : NULL;

    return sample != NULL && oqc_cli_print_lot(cli, sample, error);
}

static gboolean read_filter(const OqcCli *cli, OqcLotFilter *filter, GError **error)
{
    const char *states[OQC_N_LOT_STATES + 1] = {NULL};
    int state = -1;
    gint64 limit = 0;

    for (int i = OQC_LOT_OPEN; i < OQC_N_LOT_STATES; i++)
        states[i] = oqc_lot_state_code((OqcLotState)i);
    if (!oqc_cli_choice(cli, "state", states, &state, error) ||
        !oqc_cli_integer(cli, "limit", 1, G_MAXINT32, &limit, error))
        return FALSE;
    *filter = (OqcLotFilter){.text = oqc_cli_option(cli, "search"),
                             .product = oqc_cli_option(cli, "product"),
                             .states = state >= 0 ? OQC_LOT_STATE_BIT(state) : 0,
                             .limit = (guint)limit};
    return TRUE;
}

/* The name goes last, since nothing else in the row can be of any width. */
static void print_row(const OqcLotSummary *summary)
{
    const OqcLot *lot = summary->lot;
    g_autofree char *opened = oqc_label_time(lot->record.time);

    oqc_cli_print("%-16s  %-9s %7d %6d %6d  %-24s %s%s%s\n", opened,
                  oqc_lot_state_code(summary->state), lot->size, summary->units, summary->failed,
                  lot->product, lot->name, lot->record.imported ? "@" : "",
                  lot->record.imported ? lot->record.station_name : "");
}

/* Row by row, so that years of lots need no tree of JSON in memory. */
static void print_json_rows(const GPtrArray *lots, gboolean simulated)
{
    oqc_cli_print("[");
    for (guint i = 0; i < lots->len; i++) {
        const OqcLotSummary *summary = lots->pdata[i];
        g_autoptr(JsonObject) object = oqc_json_lot(
            summary, summary->decision != NULL ? &summary->decision->standing : NULL, simulated);
        g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);
        g_autoptr(GString) text = g_string_new(i > 0 ? "," : "");

        oqc_json_text_append(text, node, FALSE);
        oqc_cli_print("%s", text->str);
    }
    oqc_cli_print("]\n");
}

/* A product's name may be in any spelling, here as everywhere. */
static GPtrArray *list_lots(OqcDb *db, OqcLotFilter filter, GError **error)
{
    g_auto(GStrv) products = NULL;

    if (filter.product != NULL) {
        products = oqc_db_list_lot_products(db, error);
        if (products == NULL)
            return NULL;

        const int known = oqc_name_find(filter.product, (const char *const *)products);

        filter.product = known >= 0 ? products[known] : filter.product;
    }
    return oqc_db_list_lots(db, &filter, error);
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    OqcLotFilter filter = {0};
    OqcDb *db = read_filter(cli, &filter, error) ? oqc_cli_db(cli, error) : NULL;
    g_autoptr(GPtrArray) lots = db != NULL ? list_lots(db, filter, error) : NULL;

    if (lots == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        print_json_rows(lots, oqc_db_is_simulated(db));
        return TRUE;
    }
    oqc_cli_print("%-16s  %-9s %7s %6s %6s  %-24s %s\n", "Opened", "State", "Size", "Units",
                  "Failed", "Product", oqc_db_is_simulated(db) ? "Lot (SIMULATED)" : "Lot");
    for (guint i = 0; i < lots->len; i++)
        print_row(lots->pdata[i]);
    return TRUE;
}

static OqcSample *load_sample(OqcCli *cli, OqcDb **db, GError **error)
{
    *db = oqc_cli_db(cli, error);
    return *db != NULL ? oqc_sample_load(*db, oqc_cli_argument(cli, 0), error) : NULL;
}

static gboolean run_show(OqcCli *cli, GError **error)
{
    OqcDb *db = NULL;
    g_autoptr(OqcSample) sample = load_sample(cli, &db, error);

    return sample != NULL && oqc_cli_print_lot(cli, sample, error);
}

static gboolean run_picks(OqcCli *cli, GError **error)
{
    const OqcPickOrder order =
        oqc_cli_flag(cli, "as-drawn") ? OQC_ORDER_DRAWING : OQC_ORDER_WALKING;
    OqcDb *db = NULL;
    g_autoptr(OqcSample) sample = load_sample(cli, &db, error);
    g_autoptr(GArray) picks =
        sample != NULL
            ? oqc_sample_list_picks(sample, db, order, oqc_cli_flag(cli, "remaining"), error)
            : NULL;
    g_autoptr(JsonArray) array = json_array_new();

    if (picks == NULL)
        return FALSE;
    if (!oqc_cli_flag(cli, "json"))
        oqc_cli_print("Position  Where%s\n", oqc_db_is_simulated(db) ? " (SIMULATED)" : "");
    for (guint i = 0; i < picks->len; i++) {
        const OqcPick *pick = &g_array_index(picks, OqcPick, i);
        g_autofree char *where = oqc_pick_describe(pick);

        if (oqc_cli_flag(cli, "json"))
            oqc_describe_pick(oqc_json_append_object(array), pick);
        else
            oqc_cli_print("%8d  %s\n", pick->position, where);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static void describe_attempt(JsonObject *object, const OqcAttempt *attempt)
{
    g_autofree char *time = oqc_file_timestamp(attempt->record.time);

    json_object_set_int_member(object, "position", attempt->position);
    json_object_set_string_member(object, "serial", attempt->serial);
    json_object_set_string_member(object, "pocket", attempt->pocket);
    json_object_set_string_member(object, "verdict", oqc_outcome_code(attempt->outcome));

    JsonArray *defects = oqc_json_add_array(object, "defects");

    for (guint i = 0; i < attempt->n_defects; i++)
        json_array_add_string_element(defects, attempt->defects[i].code);
    json_object_set_boolean_member(object, "counted", attempt->counted);
    json_object_set_boolean_member(object, "retest", attempt->retest);
    json_object_set_string_member(object, "void_reason",
                                  attempt->voided != NULL ? attempt->voided->reason : NULL);
    json_object_set_string_member(object, "time", time);
    json_object_set_string_member(object, "attempt_id", attempt->record.id);
}

static void print_attempt(const OqcAttempt *attempt)
{
    g_autofree char *unit = oqc_wording_unit(attempt);
    g_autofree char *verdict = oqc_wording_verdict(attempt);
    g_autofree char *voided = attempt->voided != NULL ? oqc_wording_void(attempt->voided) : NULL;

    oqc_cli_print("%s: %s%s\n", unit, verdict, attempt->retest ? " (retest, not counted)" : "");
    if (voided != NULL)
        oqc_cli_print("  %s\n", voided);
}

static gboolean run_units(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(OqcLot) lot =
        db != NULL ? oqc_db_find_lot(db, oqc_cli_argument(cli, 0), error) : NULL;
    g_autoptr(GPtrArray) attempts =
        lot != NULL ? oqc_db_list_attempts(db, lot->record.id, error) : NULL;
    g_autoptr(JsonArray) array = json_array_new();

    if (attempts == NULL)
        return FALSE;
    if (!oqc_cli_flag(cli, "json"))
        oqc_cli_print("Lot %s%s\n", lot->name, oqc_db_is_simulated(db) ? " (SIMULATED)" : "");
    for (guint i = 0; i < attempts->len; i++) {
        if (oqc_cli_flag(cli, "json"))
            describe_attempt(oqc_json_append_object(array), attempts->pdata[i]);
        else
            print_attempt(attempts->pdata[i]);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    return TRUE;
}

static const OqcOption open_options[] = {
    {"product", "NAME", "The product; a pending or resubmitted lot has its own"},
    {"size", "N", "The number of units; likewise"},
    {"customer", "NAME", "The customer, whose own plan applies if they have one"},
    {"order", "TEXT", "The order number"},
    {"date-code", "TEXT", "The date code"},
    {"notes", "TEXT", "Anything else for the record"},
    {"bus", "BUS", "The bus, in place of the profile's first"},
    {"supply", "MODE", "pump or external, in place of the profile's first"},
    {"confirm", NULL, "Go ahead with terms that are questioned as a slip"},
    {"seed", "N", "The seed of the pick list, in place of a random one (QA)"},
    {"resubmits", "LOT", "The rejected lot that this one presents again"},
    {"tightened", NULL, "With --resubmits: inspect it under tightened"},
    {"sort", NULL,
     "With --resubmits: inspect every unit, or a part of --size, and pull the failures"},
    {0},
};

static const OqcOption list_options[] = {
    {"product", "NAME", "Only lots of this product"},
    {"state", "STATE", "Only open, suspended, accepted, held, rejected or cancelled lots"},
    {"search", "TEXT", "Only lots with this in their name, customer, order or date code"},
    {"limit", "N", "Only the newest N"},
    {0},
};

static const OqcOption picks_options[] = {
    {"as-drawn", NULL, "In the order of drawing, as a file of units needs"},
    {"remaining", NULL, "Only the units not yet judged"},
    {0},
};

const OqcCommand oqc_lot_commands[] = {
    {"lot open", "LOT", "Open a lot, which fixes its plans and pick list", open_options, run_open},
    {"lot list", "", "List the lots, newest first", list_options, run_list},
    {"lot show", "LOT", "Show where a lot stands", NULL, run_show},
    {"lot picks", "LOT", "Print the pick list in walking order", picks_options, run_picks},
    {"lot units", "LOT", "List a lot's attempts", NULL, run_units},
    {0},
};
