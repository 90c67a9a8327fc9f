/* QA's sampling schemes, and their switching. */
#include "app/cli/common/describe.h"
#include "app/cli/plans/commands.h"
#include "app/lot/judgement/plan-in-force.h"
#include "app/text/decode.h"
#include "db/records/revision.h"
#include "reports/common/file.h"
#include "reports/common/labels.h"
#include "reports/lot/json.h"

static OqcPlanInForce *find_in_force(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);

    if (db == NULL)
        return NULL;
    return oqc_plan_in_force_find(db, oqc_cli_argument(cli, 0), oqc_cli_option(cli, "customer"),
                                  error);
}

static void resolve(const OqcPlanInForce *in_force, int lot_size, OqcPlan *plans)
{
    OqcSeverity severities[OQC_SCHEME_MAX_CLASSES];

    oqc_plan_in_force_severities(in_force, in_force->scheme, severities);
    oqc_scheme_resolve(in_force->scheme, lot_size, severities, plans);
}

static void describe_class(JsonObject *object, const OqcSchemeClass *class,
                           const OqcSwitching *switching)
{
    const gboolean fixed = class->aql == OQC_AQL_NONE;

    oqc_json_set_number(object, "aql", oqc_aql_percent(class->aql));
    if (class->n == OQC_SAMPLE_ALL)
        json_object_set_string_member(object, "fixed_n", "all");
    else if (class->n == OQC_SAMPLE_ORDINARY)
        json_object_set_string_member(object, "fixed_n", "sample");
    else
        oqc_json_set_index(object, "fixed_n", fixed ? class->n : -1);
    oqc_json_set_index(object, "fixed_ac", fixed ? class->ac : -1);

    oqc_json_set_texts(object, "defects", (const char *const *)class->defects);
    json_object_set_string_member(object, "severity", oqc_severity_names[switching->severity]);
    json_object_set_boolean_member(object, "pinned", switching->pinned);
    json_object_set_boolean_member(object, "discontinued", switching->discontinued);
    json_object_set_boolean_member(object, "reduced_earned", switching->reduced_earned);
    oqc_json_set_index(object, "switching_score", switching->score);
    json_object_set_string_member(object, "why", switching->why_recorded);
}

/* `lot_size` is 0 for no plans. */
static void print_json(const OqcPlanInForce *in_force, int lot_size)
{
    const OqcScheme *scheme = in_force->scheme;
    g_autoptr(JsonObject) object = json_object_new();
    g_autofree char *text = oqc_scheme_write(scheme);
    OqcPlan plans[OQC_SCHEME_MAX_CLASSES];

    json_object_set_string_member(object, "product", in_force->product->name);
    json_object_set_string_member(object, "customer", in_force->customer);
    json_object_set_int_member(object, "revision", in_force->revision);
    json_object_set_boolean_member(object, "rival", in_force->rival);
    json_object_set_string_member(object, "standard", oqc_standard_names[scheme->standard]);
    json_object_set_string_member(object, "level", oqc_level_names[scheme->level]);
    json_object_set_string_member(object, "sampling", oqc_sampling_names[scheme->sampling]);
    json_object_set_string_member(object, "count", oqc_counting_names[scheme->counting]);
    json_object_set_boolean_member(object, "common_sample", scheme->common_sample);
    json_object_set_boolean_member(object, "switching", scheme->switching);

    JsonObject *classes = oqc_json_add_object(object, "classes");

    resolve(in_force, MAX(lot_size, 1), plans);
    for (guint i = 0; i < scheme->n_classes; i++) {
        JsonObject *class = oqc_json_add_object(classes, scheme->classes[i].name);
        const OqcRisk risk = {&plans[i], oqc_scheme_risk_model(scheme), lot_size};

        describe_class(class, &scheme->classes[i], &in_force->switching[i]);
        if (lot_size > 0) {
            oqc_describe_plan(class, &plans[i]);
            oqc_describe_risk(class, &risk, scheme->classes[i].aql);
        }
    }
    json_object_set_string_member(object, "basis", in_force->basis);
    json_object_set_string_member(object, "text", text);
    oqc_cli_print_object(object);
}

static void print_heading(const char *prefix, const OqcPlanInForce *in_force)
{
    oqc_cli_print("%s%s%s%s: ", prefix, in_force->product->name,
                  in_force->customer != NULL ? " for " : "",
                  in_force->customer != NULL ? in_force->customer : "");
    if (in_force->revision > 0)
        oqc_cli_print("plan revision %d\n", in_force->revision);
    else
        oqc_cli_print("the profile's own plan\n");
    if (in_force->rival)
        oqc_cli_print("%sAnother station revised it at the same time. See “oqc scheme history”.\n",
                      prefix);
}

/* All but the scheme is comments, so that `scheme set` reads the output. */
static void print_scheme(const OqcPlanInForce *in_force, int lot_size)
{
    const OqcScheme *scheme = in_force->scheme;
    g_autofree char *text = oqc_scheme_write(scheme);
    OqcPlan plans[OQC_SCHEME_MAX_CLASSES];

    print_heading("# ", in_force);
    oqc_cli_print("%s", text);
    if (lot_size == 0)
        return;
    resolve(in_force, lot_size, plans);
    for (guint i = 0; i < scheme->n_classes; i++) {
        const OqcRisk risk = {&plans[i], oqc_scheme_risk_model(scheme), lot_size};
        g_autofree char *plan = oqc_plan_format(&plans[i]);
        g_autofree char *words = oqc_risk_describe(&risk, scheme->classes[i].aql);
        g_auto(GStrv) lines = g_strsplit(words, "\n", -1);

        oqc_cli_print("\n# A lot of %d, %s, %s: %s\n", lot_size, scheme->classes[i].name,
                      oqc_severity_names[in_force->switching[i].severity], plan);
        for (char **line = lines; *line != NULL; line++)
            oqc_cli_print("# %s\n", *line);
    }
}

static gboolean run_show(OqcCli *cli, GError **error)
{
    gint64 lot_size = 0;
    g_autoptr(OqcPlanInForce) in_force =
        oqc_cli_integer(cli, "lot-size", 1, OQC_MAX_LOT_SIZE, &lot_size, error)
            ? find_in_force(cli, error)
            : NULL;

    if (in_force == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json"))
        print_json(in_force, (int)lot_size);
    else
        print_scheme(in_force, (int)lot_size);
    return TRUE;
}

/* NULL withdraws the plan. */
static gboolean revise(OqcCli *cli, const char *text, const char *name, GError **error)
{
    const OqcPlanChange change = {.product = oqc_cli_argument(cli, 0),
                                  .customer = oqc_cli_option(cli, "customer"),
                                  .text = text,
                                  .file = name,
                                  .reason = oqc_cli_option(cli, "reason")};
    OqcDb *db = oqc_cli_signed_in(cli, error);

    return db != NULL && oqc_plan_in_force_revise(db, &change, error) && run_show(cli, error);
}

static gboolean run_set(OqcCli *cli, GError **error)
{
    const char *path = oqc_cli_argument(cli, 1);
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *text = oqc_text_load(path, OQC_SETTINGS_MAX_BYTES, error);

    return text != NULL && revise(cli, text, name, error);
}

static gboolean run_withdraw(OqcCli *cli, GError **error)
{
    return revise(cli, NULL, NULL, error);
}

static void describe_revision(JsonObject *object, const OqcRevision *revision)
{
    g_autofree char *time = oqc_file_timestamp(revision->record.time);

    json_object_set_string_member(object, "product", revision->product);
    json_object_set_string_member(object, "customer", revision->customer);
    json_object_set_int_member(object, "revision", revision->number);
    json_object_set_string_member(object, "time", time);
    json_object_set_string_member(object, "by", revision->record.actor);
    json_object_set_string_member(object, "station", revision->record.station_name);
    json_object_set_string_member(object, "reason", revision->reason);
    json_object_set_boolean_member(object, "rival", revision->rival);
    json_object_set_string_member(object, "text", revision->text);
}

static void print_revision(const OqcRevision *revision)
{
    g_autofree char *time = oqc_label_time(revision->record.time);

    oqc_cli_print("%s%s%s, revision %d%s%s: %s, %s at %s: %s\n", revision->product,
                  revision->customer != NULL ? " for " : "",
                  revision->customer != NULL ? revision->customer : "", revision->number,
                  revision->text == NULL ? " (withdrawal)" : "",
                  revision->rival ? " (has a rival)" : "", time, revision->record.actor,
                  revision->record.station_name, revision->reason);
}

static gboolean print_revisions(const OqcCli *cli, const GPtrArray *revisions)
{
    g_autoptr(JsonArray) array = json_array_new();

    if (revisions == NULL)
        return FALSE;
    for (guint i = 0; i < revisions->len; i++) {
        if (oqc_cli_flag(cli, "json"))
            describe_revision(oqc_json_append_object(array), revisions->pdata[i]);
        else
            print_revision(revisions->pdata[i]);
    }
    if (oqc_cli_flag(cli, "json"))
        oqc_cli_print_array(array);
    else if (revisions->len == 0)
        oqc_cli_print("QA has recorded no such plan.\n");
    return TRUE;
}

static gboolean run_list(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(GPtrArray) revisions =
        db != NULL ? oqc_db_list_current_revisions(db, OQC_REVISION_PLAN, error) : NULL;

    return print_revisions(cli, revisions);
}

static gboolean run_history(OqcCli *cli, GError **error)
{
    OqcDb *db = oqc_cli_db(cli, error);
    g_autoptr(GPtrArray) revisions =
        db != NULL ? oqc_plan_in_force_list_revisions(db, oqc_cli_argument(cli, 0),
                                                      oqc_cli_option(cli, "customer"), error)
                   : NULL;

    return print_revisions(cli, revisions);
}

static gboolean run_switching(OqcCli *cli, GError **error)
{
    g_autoptr(OqcPlanInForce) in_force = find_in_force(cli, error);

    if (in_force == NULL)
        return FALSE;
    if (oqc_cli_flag(cli, "json")) {
        print_json(in_force, 0);
        return TRUE;
    }
    print_heading("", in_force);
    for (guint i = 0; i < in_force->scheme->n_classes; i++) {
        const OqcSwitching *switching = &in_force->switching[i];

        oqc_cli_print("%-11s %-13s %s\n", in_force->scheme->classes[i].name,
                      switching->discontinued ? "discontinued"
                                              : oqc_severity_names[switching->severity],
                      switching->why);
    }
    oqc_cli_print("%s\n", in_force->basis);
    return TRUE;
}

static gboolean act(OqcCli *cli, OqcSwitchAction action, OqcSeverity severity, GError **error)
{
    const OqcSwitchRequest request = {.action = action,
                                      .product = oqc_cli_argument(cli, 0),
                                      .customer = oqc_cli_option(cli, "customer"),
                                      .class_name = oqc_cli_option(cli, "class"),
                                      .severity = severity,
                                      .reason = oqc_cli_option(cli, "reason")};
    OqcDb *db = oqc_cli_signed_in(cli, error);

    return db != NULL && oqc_plan_in_force_switch(db, &request, error) && run_switching(cli, error);
}

static gboolean run_reduce(OqcCli *cli, GError **error)
{
    return act(cli, OQC_SWITCH_APPROVE_REDUCED, OQC_SEVERITY_REDUCED, error);
}

static gboolean run_end_reduced(OqcCli *cli, GError **error)
{
    return act(cli, OQC_SWITCH_END_REDUCED, OQC_SEVERITY_NORMAL, error);
}

static gboolean run_correct(OqcCli *cli, GError **error)
{
    return act(cli, OQC_SWITCH_CORRECTIVE_ACTION, OQC_SEVERITY_TIGHTENED, error);
}

static gboolean run_pin(OqcCli *cli, GError **error)
{
    int severity = 0;

    return oqc_choice_parse(oqc_cli_argument(cli, 1), oqc_severity_names, &severity, error) &&
           act(cli, OQC_SWITCH_PIN, (OqcSeverity)severity, error);
}

static gboolean run_unpin(OqcCli *cli, GError **error)
{
    return act(cli, OQC_SWITCH_UNPIN, OQC_SEVERITY_NORMAL, error);
}

static const OqcOption customer_options[] = {
    {"customer", "NAME", "For this customer"},
    {0},
};

static const OqcOption show_options[] = {
    {"customer", "NAME", "For this customer"},
    {"lot-size", "N", "Add the plans and risks for a lot of this size"},
    {0},
};

static const OqcOption revise_options[] = {
    {"customer", "NAME", "For this customer alone"},
    {"reason", "TEXT", "Why, for the record", TRUE},
    {0},
};

static const OqcOption act_options[] = {
    {"customer", "NAME", "For this customer, who has a plan of their own"},
    {"class", "NAME", "For this class, in place of all that it is possible for"},
    {"reason", "TEXT", "Why, for the record", TRUE},
    {0},
};

const OqcCommand oqc_scheme_commands[] = {
    {"scheme list", "", "List the plans that QA has recorded", NULL, run_list},
    {"scheme show", "PRODUCT", "Print the plan in force", show_options, run_show},
    {"scheme set", "PRODUCT FILE", "Record a plan as a new revision (QA)", revise_options, run_set},
    {"scheme withdraw", "PRODUCT", "Go back to the product's or the profile's plan (QA)",
     revise_options, run_withdraw},
    {"scheme history", "PRODUCT", "List a plan's revisions", customer_options, run_history},
    {"switching show", "PRODUCT", "Show each class's severity, and why", customer_options,
     run_switching},
    {"switching reduce", "PRODUCT", "Approve reduced inspection, once earned (QA)", act_options,
     run_reduce},
    {"switching end-reduced", "PRODUCT", "Go back from reduced to normal (QA)", act_options,
     run_end_reduced},
    {"switching correct", "PRODUCT", "Record the corrective action after discontinuation (QA)",
     act_options, run_correct},
    {"switching pin", "PRODUCT SEVERITY", "Hold a severity whatever the lots do (QA)", act_options,
     run_pin},
    {"switching unpin", "PRODUCT", "Let a pinned class switch again (QA)", act_options, run_unpin},
    {0},
};
