/* The calculator: a plan and its risks, with no database. */
#include "app/cli/commands.h"
#include "app/cli/describe.h"
#include "app/error.h"
#include "app/text/quantity.h"
#include "reports/json.h"

typedef struct {
    OqcPlan plan;
    OqcAql aql;
    OqcLevel level;
    int severity;
    OqcRisk curve; /* for --oc */
    OqcRisk words; /* the same, unless the AQL can only count defects */
} Query;

static gboolean refuse(GError **error, const char *message)
{
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, message);
    return FALSE;
}

static gboolean read_fixed_plan(const OqcCli *cli, int lot_size, Query *query, GError **error)
{
    gint64 n = 0;
    gint64 ac = 0;

    if (oqc_cli_flag(cli, "level") || oqc_cli_flag(cli, "severity") ||
        oqc_cli_flag(cli, "sampling"))
        return refuse(error, "--level, --severity and --sampling go with --aql. Leave them out.");
    if (!oqc_cli_integer(cli, "sample-size", 1, OQC_MAX_LOT_SIZE, &n, error) ||
        !oqc_cli_integer(cli, "ac", 0, OQC_MAX_SAMPLE, &ac, error))
        return FALSE;
    query->plan = oqc_plan_fixed((int)n, (int)ac, lot_size);
    return TRUE;
}

static gboolean read_table_plan(const OqcCli *cli, int lot_size, Query *query, GError **error)
{
    const char *level = oqc_cli_option(cli, "level");
    int sampling = OQC_SAMPLING_SINGLE;

    if (oqc_cli_flag(cli, "ac"))
        return refuse(error, "--ac goes with --sample-size. With --aql the tables give it.");
    if (!oqc_aql_parse(oqc_cli_option(cli, "aql"), &query->aql, error) ||
        (level != NULL && !oqc_level_parse(level, &query->level, error)) ||
        !oqc_cli_choice(cli, "severity", oqc_severity_names, &query->severity, error) ||
        !oqc_cli_choice(cli, "sampling", oqc_sampling_names, &sampling, error))
        return FALSE;
    query->plan = oqc_plan_find(oqc_code_letter(lot_size, query->level), query->aql,
                                (OqcSeverity)query->severity, (OqcSampling)sampling, lot_size);
    return TRUE;
}

static gboolean read_query(const OqcCli *cli, Query *query, GError **error)
{
    const gboolean fixed = oqc_cli_flag(cli, "sample-size");
    gint64 lot_size = 0;
    int model = OQC_MODEL_BINOMIAL;

    if (fixed == oqc_cli_flag(cli, "aql"))
        return refuse(error, "Give either --aql, or --sample-size for a fixed plan.");
    if (!oqc_cli_integer(cli, "lot-size", 1, OQC_MAX_LOT_SIZE, &lot_size, error) ||
        !oqc_cli_choice(cli, "model", oqc_risk_model_names, &model, error) ||
        !(fixed ? read_fixed_plan : read_table_plan)(cli, (int)lot_size, query, error))
        return FALSE;
    query->curve = query->words = (OqcRisk){&query->plan, (OqcRiskModel)model, (int)lot_size};
    if (oqc_aql_counts_defects(query->aql))
        query->words.model = OQC_MODEL_POISSON;
    return TRUE;
}

static GArray *read_percents(const OqcCli *cli, OqcRiskModel model, GError **error)
{
    const char *list = oqc_cli_option(cli, "oc");
    g_auto(GStrv) items = g_strsplit(list != NULL ? list : "", ",", -1);
    g_autoptr(GArray) percents = g_array_new(FALSE, FALSE, sizeof(double));

    for (char **item = items; *item != NULL; item++) {
        double percent = 0;

        if (!oqc_number_parse(*item, &percent, error)) {
            g_prefix_error(error, "--oc: ");
            return NULL;
        }
        if (percent < 0 || percent > (model == OQC_MODEL_POISSON ? 1e6 : 100)) {
            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                        "--oc: %s is out of range. Give 0 to 100, or with --model poisson up to a "
                        "million defects per hundred units.",
                        *item);
            return NULL;
        }
        g_array_append_val(percents, percent);
    }
    return g_steal_pointer(&percents);
}

static void print_json(const Query *query, const GArray *percents)
{
    g_autoptr(JsonObject) object = json_object_new();
    const gboolean fixed = query->aql == OQC_AQL_NONE;

    oqc_describe_plan(object, &query->plan);
    json_object_set_int_member(object, "lot_size", query->curve.lot_size);
    oqc_json_set_number(object, "aql", oqc_aql_percent(query->aql));
    json_object_set_string_member(object, "level", fixed ? NULL : oqc_level_names[query->level]);
    json_object_set_string_member(object, "severity",
                                  fixed ? NULL : oqc_severity_names[query->severity]);
    json_object_set_string_member(object, "model", oqc_risk_model_names[query->curve.model]);

    JsonArray *curve = oqc_json_add_array(object, "oc");

    for (guint i = 0; i < percents->len; i++) {
        const double percent = g_array_index(percents, double, i);
        const OqcRiskPoint point = oqc_risk_at(&query->curve, percent / 100);
        JsonObject *row = oqc_json_append_object(curve);

        oqc_json_set_number(row, "percent", percent);
        oqc_json_set_number(row, "accept", point.accept);
        oqc_json_set_number(row, "aoq_percent", 100 * point.outgoing);
        oqc_json_set_number(row, "asn", point.units);
    }
    oqc_describe_risk(object, &query->words, query->aql);
    oqc_cli_print_object(object);
}

static void print_stages(const OqcPlan *plan)
{
    const OqcPlanStage *last = &plan->stages[plan->n_stages - 1];
    int total = 0;

    oqc_cli_print("\n%5s %7s %7s %5s %5s\n", "Stage", "n", "Total", "Ac", "Re");
    for (guint i = 0; i < plan->n_stages; i++) {
        const OqcPlanStage *stage = &plan->stages[i];
        g_autofree char *ac = g_strdup_printf("%d", stage->ac);

        total += stage->n;
        oqc_cli_print("%5u %7d %7d %5s %5d\n", i + 1, stage->n, total,
                      stage->ac == OQC_CANNOT_ACCEPT ? "#" : ac, stage->re);
    }
    if (plan->stages[0].ac == OQC_CANNOT_ACCEPT)
        oqc_cli_print("# means that the lot cannot be accepted yet.\n");
    if (last->re > last->ac + 1)
        oqc_cli_print("A final count between Ac and Re accepts, and ends reduced inspection.\n");
    if (plan->whole_lot)
        oqc_cli_print("The sample is the whole lot.\n");
}

static void print_text(const Query *query, const GArray *percents)
{
    const OqcPlan *plan = &query->plan;
    g_autofree char *words = oqc_risk_describe(&query->words, query->aql);

    if (query->aql == OQC_AQL_NONE)
        oqc_cli_print("Lot of %d: a fixed plan.\n", query->curve.lot_size);
    else
        oqc_cli_print("Lot of %d, level %s: code letter %c. AQL %s, %s, %s sampling.\n",
                      query->curve.lot_size, oqc_level_names[query->level], plan->letter,
                      oqc_aql_names[query->aql], oqc_severity_names[query->severity],
                      oqc_sampling_names[plan->sampling]);
    if (plan->plan_letter != plan->letter)
        oqc_cli_print("The table's arrow leads to the plan of letter %c.\n", plan->plan_letter);
    print_stages(plan);
    oqc_cli_print("\n%s\nThe average outgoing quality is at worst %.3g %% (AOQL).\n", words,
                  100 * oqc_risk_outgoing_limit(&query->words));
    if (percents->len > 0)
        oqc_cli_print("\n%9s %9s %9s %9s  (%s)\n", "Percent", "Accept", "AOQ %", "ASN",
                      oqc_risk_model_names[query->curve.model]);
    for (guint i = 0; i < percents->len; i++) {
        const double percent = g_array_index(percents, double, i);
        const OqcRiskPoint point = oqc_risk_at(&query->curve, percent / 100);

        oqc_cli_print("%9g %9.4f %9.3f %9.1f\n", percent, point.accept, 100 * point.outgoing,
                      point.units);
    }
}

static gboolean run_plan(OqcCli *cli, GError **error)
{
    Query query = {.aql = OQC_AQL_NONE, .level = OQC_LEVEL_II};
    g_autoptr(GArray) percents =
        read_query(cli, &query, error) ? read_percents(cli, query.curve.model, error) : NULL;

    if (percents == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json"))
        print_json(&query, percents);
    else
        print_text(&query, percents);
    return TRUE;
}

static const OqcOption plan_options[] = {
    {"lot-size", "N", "The number of units in the lot", TRUE},
    {"aql", "A", "One of the 26 AQLs of the tables, from 0.010 to 1000"},
    {"level", "LEVEL", "I, II (the default), III, or S-1 to S-4"},
    {"severity", "SEVERITY", "normal (the default), tightened or reduced"},
    {"sampling", "TYPE", "single (the default), double or multiple"},
    {"sample-size", "N", "A fixed sample, in place of --aql"},
    {"ac", "N", "The acceptance number of a fixed sample; 0 by default"},
    {"oc", "PERCENT,...", "Give acceptance, AOQ and ASN at these qualities"},
    {"model", "NAME", "binomial (the default), hypergeometric or poisson"},
    {0},
};

const OqcCommand oqc_plan_commands[] = {
    {"plan", "", "Look up a sampling plan and its risks", plan_options, run_plan},
    {0},
};
