/* The calculator: a plan and its risks, with no database. */
#include "app/cli/common/describe.h"
#include "app/cli/plans/commands.h"
#include "app/common/error.h"
#include "app/sampling/standard.h"
#include "app/text/quantity.h"
#include "reports/lot/json.h"

#include <math.h>

typedef struct {
    OqcPlan plan;
    OqcPlanRequest request;
    OqcLevel level;
    OqcStandardRisk standards[OQC_STANDARD_COUNT];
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
        oqc_cli_flag(cli, "sampling") || oqc_cli_flag(cli, "standard"))
        return refuse(
            error, "--standard, --level, --severity and --sampling go with --aql. Leave them out.");
    if (!oqc_cli_integer(cli, "sample-size", 1, OQC_MAX_LOT_SIZE, &n, error) ||
        !oqc_cli_integer(cli, "ac", 0, OQC_MAX_SAMPLE, &ac, error))
        return FALSE;
    query->plan = oqc_plan_fixed((int)n, (int)ac, lot_size);
    return TRUE;
}

static gboolean check_request(const Query *query, GError **error)
{
    const OqcPlanRequest *request = &query->request;
    const char *const objections[] = {
        oqc_standard_object_to_sampling(request->standard, request->sampling),
        oqc_standard_object_to_severity(request->standard, request->severity),
        oqc_standard_object_to_level(request->standard, query->level),
        oqc_standard_object_to_aql(request->standard, request->aql),
    };

    for (gsize i = 0; i < G_N_ELEMENTS(objections); i++)
        if (objections[i] != NULL)
            return refuse(error, objections[i]);
    return TRUE;
}

static gboolean read_table_plan(const OqcCli *cli, int lot_size, Query *query, GError **error)
{
    const char *level = oqc_cli_option(cli, "level");
    const char *standard = oqc_cli_option(cli, "standard");
    OqcPlanRequest *request = &query->request;
    int severity = OQC_SEVERITY_NORMAL;
    int sampling = OQC_SAMPLING_SINGLE;

    if (oqc_cli_flag(cli, "ac"))
        return refuse(error, "--ac goes with --sample-size. With --aql the tables give it.");
    if ((standard != NULL && !oqc_standard_parse(standard, &request->standard, error)) ||
        !oqc_aql_parse(oqc_cli_option(cli, "aql"), &request->aql, error) ||
        (level != NULL && !oqc_level_parse(level, &query->level, error)) ||
        !oqc_cli_choice(cli, "severity", oqc_severity_names, &severity, error) ||
        !oqc_cli_choice(cli, "sampling", oqc_sampling_names, &sampling, error))
        return FALSE;
    request->lot_size = lot_size;
    request->letter = oqc_code_letter(lot_size, query->level);
    request->severity = (OqcSeverity)severity;
    request->sampling = (OqcSampling)sampling;
    if (!check_request(query, error))
        return FALSE;
    query->plan = oqc_standard_plan(request);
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
    if (oqc_aql_counts_defects(query->request.aql))
        query->words.model = OQC_MODEL_POISSON;
    if (!fixed)
        oqc_standard_compare(&query->request, query->words.model, query->standards);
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

static void describe_standards(JsonArray *array, const Query *query)
{
    for (OqcStandard standard = 0; standard < OQC_STANDARD_COUNT; standard++) {
        const OqcStandardRisk *found = &query->standards[standard];
        const OqcRisk risk = {&found->plan, query->words.model, query->words.lot_size};

        if (!found->exists)
            continue;

        JsonObject *row = oqc_json_append_object(array);

        json_object_set_string_member(row, "standard", oqc_standard_names[standard]);
        oqc_describe_plan(row, &found->plan);
        oqc_describe_risk(row, &risk, query->request.aql);
    }
}

static void print_json(const Query *query, const GArray *percents)
{
    g_autoptr(JsonObject) object = json_object_new();
    const gboolean fixed = query->request.aql == OQC_AQL_NONE;
    const char *standard = oqc_standard_names[query->request.standard];

    oqc_describe_plan(object, &query->plan);
    json_object_set_int_member(object, "lot_size", query->curve.lot_size);
    oqc_json_set_number(object, "aql", oqc_aql_percent(query->request.aql));
    json_object_set_string_member(object, "standard", fixed ? NULL : standard);
    json_object_set_string_member(object, "edition",
                                  fixed ? NULL : oqc_standard_citation(standard));
    json_object_set_string_member(
        object, "level", query->plan.letter == '\0' ? NULL : oqc_level_names[query->level]);
    json_object_set_string_member(object, "severity",
                                  fixed ? NULL : oqc_severity_names[query->request.severity]);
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
    oqc_describe_risk(object, &query->words, query->request.aql);
    describe_standards(oqc_json_add_array(object, "standards"), query);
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

static void print_standards(const Query *query)
{
    oqc_cli_print("\n%-16s %11s %13s %7s  %s\n", "Standard", "Producer %", "1 in 10 at %", "AOQL %",
                  "n, Ac/Re");
    for (OqcStandard standard = 0; standard < OQC_STANDARD_COUNT; standard++) {
        const OqcStandardRisk *found = &query->standards[standard];
        g_autofree char *plan = oqc_plan_format(&found->plan);
        g_autofree char *limiting = isnan(found->limiting)
                                        ? g_strdup("never")
                                        : g_strdup_printf("%.2f", 100 * found->limiting);

        if (found->exists)
            oqc_cli_print("%-16s %11.1f %13s %7.2f  %s\n", oqc_standard_names[standard],
                          100 * found->producer, limiting, 100 * found->outgoing, plan);
    }
}

static void print_text(const Query *query, const GArray *percents)
{
    const OqcPlan *plan = &query->plan;
    g_autofree char *words = oqc_risk_describe(&query->words, query->request.aql);

    if (query->request.standard != OQC_STANDARD_MIL_STD_105E)
        oqc_cli_print("%s.\n", oqc_standard_citation(oqc_standard_names[query->request.standard]));
    if (query->request.aql == OQC_AQL_NONE)
        oqc_cli_print("Lot of %d: a fixed plan.\n", query->curve.lot_size);
    else if (plan->letter == '\0')
        oqc_cli_print("Lot of %d, AQL %s%s.\n", query->curve.lot_size,
                      oqc_aql_names[query->request.aql],
                      query->request.severity == OQC_SEVERITY_TIGHTENED
                          ? ", tightened: the station takes the next lower AQL, as the table has "
                            "no severities"
                          : "");
    else
        oqc_cli_print("Lot of %d, level %s: code letter %c. AQL %s, %s, %s sampling.\n",
                      query->curve.lot_size, oqc_level_names[query->level], plan->letter,
                      oqc_aql_names[query->request.aql],
                      oqc_severity_names[query->request.severity],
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
    if (query->request.aql != OQC_AQL_NONE)
        print_standards(query);
}

static gboolean run_plan(OqcCli *cli, GError **error)
{
    Query query = {.request.aql = OQC_AQL_NONE, .level = OQC_LEVEL_II};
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
    {"standard", "NAME", "mil-std-105e (the default), iso-2859-1 or zero-acceptance"},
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
