/* `oqc gaps`: what this bench cannot check of a product, and QA's word on that. */
#include "app/bench/gaps.h"
#include "app/cli/bench/commands.h"
#include "app/cli/common/console.h"
#include "app/common/error.h"
#include "app/product/catalogue.h"
#include "app/sequence/plan.h"
#include "db/format/name.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"

typedef struct {
    OqcProduct *product;
    OqcSample *sample;
    OqcRecipe recipe;
} Subject;

static void subject_clear(Subject *subject)
{
    g_clear_pointer(&subject->product, oqc_product_unref);
    g_clear_pointer(&subject->sample, oqc_sample_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Subject, subject_clear)

/* A lot keeps the profile that it was opened with, and so may have other gaps than a new one. */
static gboolean find_recipe(OqcCli *cli, OqcDb *db, Subject *subject, GError **error)
{
    const char *name = oqc_cli_option(cli, "lot");

    subject->product = oqc_catalogue_find(db, oqc_cli_argument(cli, 0), error);
    if (subject->product == NULL)
        return FALSE;
    if (name == NULL)
        return oqc_cli_recipe(cli, subject->product, &subject->recipe, error);

    g_autoptr(OqcLot) lot = oqc_db_find_lot(db, name, error);
    if (lot == NULL || (subject->sample = oqc_sample_load(db, lot->record.id, error)) == NULL)
        return FALSE;
    if (oqc_name_equal(lot->product, subject->product->name))
        return oqc_lot_recipe(subject->sample, &subject->recipe, error);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "Lot %s is of the product %s. Name that.",
                lot->name, lot->product);
    return FALSE;
}

static gboolean plan(OqcCli *cli, OqcDb *db, Subject *subject, GError **error)
{
    g_autoptr(OqcBench) bench =
        find_recipe(cli, db, subject, error) ? oqc_cli_open_bench(cli, error) : NULL;

    return bench != NULL && oqc_recipe_ready(&subject->recipe, bench, error);
}

static gboolean print_gaps(const OqcCli *cli, OqcDb *db, const OqcRecipe *recipe, GError **error)
{
    g_auto(GStrv) gaps = oqc_recipe_gaps(recipe);
    g_autoptr(JsonObject) object = json_object_new();
    g_autoptr(OqcAct) act = NULL;
    g_autoptr(GError) cause = NULL;
    const gboolean ready = oqc_gaps_check(db, recipe, &act, &cause);

    if (!ready && cause->domain != OQC_ERROR) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    if (oqc_cli_flag(cli, "json")) {
        json_object_set_string_member(object, "product", recipe->product->name);
        oqc_json_set_texts(object, "gaps", (const char *const *)gaps);
        json_object_set_boolean_member(object, "may_inspect", ready);
        json_object_set_string_member(object, "accepted_by",
                                      act != NULL ? act->record.actor : NULL);
        json_object_set_string_member(object, "reason", act != NULL ? act->reason : NULL);
        oqc_cli_print_object(object);
        return TRUE;
    }
    for (char **gap = gaps; *gap != NULL; gap++)
        oqc_cli_print("Not checked: %s\n", oqc_label(OQC_LABEL_STEP, *gap));
    if (gaps[0] == NULL)
        oqc_cli_print("This bench checks all that %s requires.\n", recipe->product->name);
    else if (act != NULL)
        oqc_cli_print("Accepted by %s: %s\n", act->record.actor, act->reason);
    else
        oqc_cli_print("%s\n", ready ? "Simulated records need no acceptance."
                                    : "QA must accept this, with “oqc gaps accept”.");
    return TRUE;
}

static gboolean run_show(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_auto(Subject) subject = {0};

    return db != NULL && plan(cli, db, &subject, error) &&
           print_gaps(cli, db, &subject.recipe, error);
}

static gboolean run_accept(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);
    g_auto(Subject) subject = {0};

    if (db == NULL || !plan(cli, db, &subject, error))
        return FALSE;

    g_auto(GStrv) gaps = oqc_recipe_gaps(&subject.recipe);
    return oqc_gaps_accept(db, subject.product->name, (const char *const *)gaps,
                           oqc_cli_option(cli, "reason"), error) &&
           print_gaps(cli, db, &subject.recipe, error);
}

static gboolean run_withdraw(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_signed_in(cli, error);
    g_autoptr(OqcProduct) product =
        db != NULL ? oqc_catalogue_find(db, oqc_cli_argument(cli, 0), error) : NULL;
    g_autoptr(JsonObject) object = json_object_new();

    if (product == NULL ||
        !oqc_gaps_withdraw(db, product->name, oqc_cli_option(cli, "reason"), error))
        return FALSE;
    json_object_set_string_member(object, "product", product->name);
    oqc_cli_print_result(cli, object, "No bench with gaps may inspect %s now.\n", product->name);
    return TRUE;
}

#define OPTION_LOT                                                                                 \
    {                                                                                              \
        "lot", "LOT", "Take the profile, bus and supply that this lot was opened with"             \
    }
#define OPTION_REASON                                                                              \
    {                                                                                              \
        "reason", "TEXT", "Why, for the audit trail", TRUE                                         \
    }

static const OqcOption show_options[] = {OPTION_LOT, OQC_OPTION_BUS, OQC_OPTION_SUPPLY, {0}};
static const OqcOption accept_options[] = {
    OPTION_REASON, OPTION_LOT, OQC_OPTION_BUS, OQC_OPTION_SUPPLY, {0}};
static const OqcOption withdraw_options[] = {OPTION_REASON, {0}};

const OqcCommand oqc_gaps_commands[] = {
    {"gaps show", "PRODUCT", "List what this bench cannot check of a product", show_options,
     run_show},
    {"gaps accept", "PRODUCT", "Let the product be inspected without those checks (QA)",
     accept_options, run_accept},
    {"gaps withdraw", "PRODUCT", "Take that back (QA)", withdraw_options, run_withdraw},
    {0},
};
