#include "app/lot/judgement/plan-in-force.h"

#include "app/common/error.h"
#include "app/lot/judgement/former-classes.h"
#include "app/product/catalogue.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/records/act.h"
#include "db/records/revision.h"

#include <glib/gi18n-lib.h>

/* Nearly always enough to find each class's severity, so a lot opens as fast after years. */
#define FIRST_LOOK 200

/* Also takes a space, a hyphen and an underscore for each other. */
static gboolean is_nearly_same(const char *a, const char *b)
{
    g_autofree char *first = oqc_text_keyword(a);
    g_autofree char *second = oqc_text_keyword(b);

    return g_str_equal(first, second);
}

/* Sets `*known` to the customer's name as their plans spell it, or to NULL for no customer. */
static gboolean spell_customer(OqcDb *db, const char *product, const char *customer, char **known,
                               GError **error)
{
    g_autofree char *typed = oqc_text_trim(customer != NULL ? customer : "");

    *known = NULL;
    if (oqc_name_equal(typed, ""))
        return TRUE;

    g_autoptr(GPtrArray) plans = oqc_db_list_current_revisions(db, OQC_REVISION_PLAN, error);
    const char *spelling = typed;

    if (plans == NULL)
        return FALSE;
    for (guint i = 0; i < plans->len; i++) {
        const OqcRevision *plan = plans->pdata[i];

        if (plan->customer != NULL && oqc_name_equal(plan->product, product) &&
            (oqc_name_equal(plan->customer, typed) ||
             (spelling == typed && is_nearly_same(plan->customer, typed))))
            spelling = plan->customer;
    }
    *known = g_strdup(spelling);
    return TRUE;
}

/* Leaves the scheme NULL if there is no such plan in force. */
static gboolean take_plan(OqcDb *db, OqcPlanInForce *in_force, const char *customer, GError **error)
{
    const char *product = in_force->product->name;
    g_autoptr(GPtrArray) plans =
        oqc_db_list_revisions(db, OQC_REVISION_PLAN, product, customer, error);
    const OqcRevision *plan = plans != NULL && plans->len > 0 ? plans->pdata[0] : NULL;

    in_force->rival |= plan != NULL && plan->rival;
    if (plan == NULL || plan->text == NULL)
        return plans != NULL;
    in_force->customer = g_strdup(customer);
    in_force->revision = plan->number;
    in_force->scheme = oqc_scheme_parse(plan->text, product, NULL, error);
    return in_force->scheme != NULL;
}

static gboolean find_scheme(OqcDb *db, OqcPlanInForce *in_force, const char *customer,
                            GError **error)
{
    g_autofree char *known = NULL;

    if (!spell_customer(db, in_force->product->name, customer, &known, error) ||
        (known != NULL && !take_plan(db, in_force, known, error)) ||
        (in_force->scheme == NULL && !take_plan(db, in_force, NULL, error)))
        return FALSE;
    if (in_force->scheme == NULL)
        in_force->scheme = oqc_scheme_copy(in_force->product->scheme);
    return TRUE;
}

/* The newest lot of each station says how much of the plant's history had arrived. */
static char *describe_basis(const GPtrArray *history, guint lots)
{
    g_autoptr(GHashTable) stations = g_hash_table_new(g_str_hash, g_str_equal);
    GString *text = g_string_new(lots == 0 ? "No earlier lots." : NULL);

    for (guint i = history->len; i > 0; i--) {
        const OqcLotEvent *event = history->pdata[i - 1];

        if (event->record.kind != OQC_RECORD_LOT_EVENT ||
            !g_hash_table_add(stations, (gpointer)event->record.station))
            continue;
        if (text->len == 0)
            g_string_printf(text, "Earlier lots looked at: %u. The latest of each station: ", lots);
        else
            g_string_append(text, ", ");
        g_string_append_printf(text, "%s at %s", event->lot_name, event->record.station_name);
    }
    g_string_append(text, lots == 0 ? "" : ".");
    return g_string_free(text, FALSE);
}

static gboolean replay_classes(OqcPlanInForce *in_force, const GPtrArray *history,
                               const GPtrArray *former, gboolean partial)
{
    for (guint i = 0; i < in_force->scheme->n_classes; i++) {
        const OqcSchemeClass *class = &in_force->scheme->classes[i];
        const OqcSwitchingRules rules = {class->name, class->aql, in_force->scheme->switching,
                                         former->pdata[i], in_force->scheme->standard};

        oqc_switching_clear(&in_force->switching[i]);
        if (!oqc_switching_replay(&rules, history, partial, &in_force->switching[i]))
            return FALSE;
    }
    return TRUE;
}

static gboolean find_severities(OqcDb *db, OqcPlanInForce *in_force, GError **error)
{
    for (guint limit = FIRST_LOOK; in_force->basis == NULL; limit *= 8) {
        g_autoptr(GPtrArray) history =
            oqc_db_list_history(db, in_force->product->name, in_force->customer, limit, error);
        g_autoptr(GPtrArray) former =
            history == NULL ? NULL
                            : oqc_former_classes_find(db, in_force->product, in_force->customer,
                                                      in_force->scheme, history, error);
        guint lots = 0;

        if (former == NULL)
            return FALSE;
        for (guint i = 0; i < history->len; i++)
            lots += ((const OqcRecord *)history->pdata[i])->kind == OQC_RECORD_LOT_EVENT;
        if (replay_classes(in_force, history, former, lots == limit))
            in_force->basis = describe_basis(history, lots);
    }
    return TRUE;
}

OqcPlanInForce *oqc_plan_in_force_find(OqcDb *db, const char *product, const char *customer,
                                       GError **error)
{
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);
    g_autoptr(OqcPlanInForce) in_force = g_new0(OqcPlanInForce, 1);

    if (snapshot != NULL)
        in_force->product = oqc_catalogue_find(db, product, error);
    if (in_force->product == NULL || !find_scheme(db, in_force, customer, error) ||
        !find_severities(db, in_force, error))
        return NULL;
    return g_steal_pointer(&in_force);
}

void oqc_plan_in_force_free(OqcPlanInForce *in_force)
{
    if (in_force == NULL)
        return;
    for (guint i = 0; i < OQC_SCHEME_MAX_CLASSES; i++)
        oqc_switching_clear(&in_force->switching[i]);
    g_clear_pointer(&in_force->product, oqc_product_unref);
    oqc_scheme_free(in_force->scheme);
    g_free(in_force->customer);
    g_free(in_force->basis);
    g_free(in_force);
}

OqcScheme *oqc_plan_in_force_parse_scheme(const OqcPlanInForce *in_force, const char *text,
                                          const char *name, GError **error)
{
    const GPtrArray *cosmetics = in_force->product->cosmetics;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; i < cosmetics->len; i++)
        g_strv_builder_add(builder, ((const OqcCosmeticRule *)cosmetics->pdata[i])->code);
    for (guint i = 0; i < in_force->scheme->n_classes; i++)
        g_strv_builder_addv(builder, (const char **)in_force->scheme->classes[i].defects);

    g_auto(GStrv) codes = g_strv_builder_end(builder);

    return oqc_scheme_parse(text, name, (const char *const *)codes, error);
}

void oqc_plan_in_force_severities(const OqcPlanInForce *in_force, const OqcScheme *scheme,
                                  OqcSeverity *severities)
{
    for (guint i = 0; i < scheme->n_classes; i++) {
        const int known = oqc_scheme_find_class(in_force->scheme, scheme->classes[i].name);

        severities[i] = known >= 0 && (scheme->switching || in_force->switching[known].pinned)
                            ? in_force->switching[known].severity
                            : OQC_SEVERITY_NORMAL;
        if (severities[i] == OQC_SEVERITY_REDUCED &&
            scheme->standard != in_force->scheme->standard && !in_force->switching[known].pinned)
            severities[i] = OQC_SEVERITY_NORMAL;
    }
}

static gboolean check_revision(OqcDb *db, const OqcProduct *product, const OqcRevision *revision,
                               const char *file, GError **error)
{
    if (revision->text != NULL) {
        const char *name = file != NULL ? file : product->name;
        g_autoptr(OqcPlanInForce) in_force =
            oqc_plan_in_force_find(db, product->name, revision->customer, error);
        g_autoptr(OqcScheme) scheme =
            in_force != NULL ? oqc_plan_in_force_parse_scheme(in_force, revision->text, name, error)
                             : NULL;

        return scheme != NULL;
    }

    g_autoptr(GPtrArray) plans =
        oqc_db_list_revisions(db, OQC_REVISION_PLAN, product->name, revision->customer, error);

    if (plans == NULL)
        return FALSE;
    if (plans->len > 0 && ((const OqcRevision *)plans->pdata[0])->text != NULL)
        return TRUE;
    g_set_error_literal(
        error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
        _("There is no such plan to withdraw. Check the product and the customer."));
    return FALSE;
}

/* A customer's first plan begins a history of their own. That must not be a way out of the
 * product's tightened inspection. */
static gboolean carry_over(OqcDb *db, const OqcProduct *product, const OqcRevision *revision,
                           GError **error)
{
    if (revision->customer == NULL || revision->text == NULL)
        return TRUE;

    g_autoptr(OqcPlanInForce) before =
        oqc_plan_in_force_find(db, product->name, revision->customer, error);

    if (before == NULL || before->customer != NULL)
        return before != NULL;
    for (guint i = 0; i < before->scheme->n_classes; i++) {
        const OqcSwitching *switching = &before->switching[i];
        OqcAct act = {.action = OQC_ACT_CARRY_OVER,
                      .product = product->name,
                      .customer = revision->customer,
                      .subject = before->scheme->classes[i].name,
                      .value = switching->discontinued ? "discontinued" : "tightened",
                      .reason = revision->reason};

        if (switching->severity == OQC_SEVERITY_TIGHTENED && !oqc_db_add_act(db, &act, error))
            return FALSE;
    }
    return TRUE;
}

gboolean oqc_plan_in_force_revise(OqcDb *db, const OqcPlanChange *change, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcProduct) found =
        transaction != NULL ? oqc_catalogue_find(db, change->product, error) : NULL;
    g_autofree char *known = NULL;

    if (found == NULL || !spell_customer(db, found->name, change->customer, &known, error))
        return FALSE;

    OqcRevision revision = {.subject = OQC_REVISION_PLAN,
                            .product = found->name,
                            .customer = known,
                            .text = change->text,
                            .reason = change->reason};

    return check_revision(db, found, &revision, change->file, error) &&
           carry_over(db, found, &revision, error) && oqc_db_add_revision(db, &revision, error) &&
           oqc_transaction_commit(transaction, error);
}

GPtrArray *oqc_plan_in_force_list_revisions(OqcDb *db, const char *product, const char *customer,
                                            GError **error)
{
    g_autoptr(OqcProduct) found = oqc_catalogue_find(db, product, error);
    g_autofree char *known = NULL;

    if (found == NULL || !spell_customer(db, found->name, customer, &known, error))
        return NULL;
    return oqc_db_list_revisions(db, OQC_REVISION_PLAN, found->name, known, error);
}

gboolean oqc_plan_in_force_can_switch(const OqcPlanInForce *in_force, guint class_index,
                                      OqcSwitchAction action)
{
    const OqcSwitching *switching = &in_force->switching[class_index];

    switch (action) {
    case OQC_SWITCH_APPROVE_REDUCED:
        return switching->reduced_earned;
    case OQC_SWITCH_END_REDUCED:
        return switching->severity == OQC_SEVERITY_REDUCED && !switching->pinned;
    case OQC_SWITCH_CORRECTIVE_ACTION:
        return switching->discontinued;
    case OQC_SWITCH_PIN:
        return in_force->scheme->classes[class_index].aql != OQC_AQL_NONE &&
               !switching->discontinued;
    default:
        return switching->pinned;
    }
}

static gboolean refuse_switch(const OqcPlanInForce *in_force, int only, OqcSwitchAction action,
                              GError **error)
{
    static const char *const refusals[] = {
        [OQC_SWITCH_APPROVE_REDUCED] = N_("Reduced inspection has not been earned."),
        [OQC_SWITCH_END_REDUCED] = N_("There is no approval of reduced inspection to end."),
        [OQC_SWITCH_CORRECTIVE_ACTION] = N_("Inspection is not discontinued."),
        [OQC_SWITCH_PIN] = N_("The severity cannot be pinned."),
        [OQC_SWITCH_UNPIN] = N_("The severity is not pinned."),
    };
    g_autoptr(GString) message = g_string_new(_(refusals[action]));

    for (guint i = 0; i < in_force->scheme->n_classes; i++)
        if (only < 0 || (guint)only == i)
            g_string_append_printf(message, "\n%s: %s", in_force->scheme->classes[i].name,
                                   in_force->switching[i].why);
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE, message->str);
    return FALSE;
}

static gboolean add_acts(OqcDb *db, const OqcPlanInForce *in_force, int only,
                         const OqcSwitchRequest *request, GError **error)
{
    static const char *const actions[] = {
        [OQC_SWITCH_APPROVE_REDUCED] = OQC_ACT_APPROVE_REDUCED,
        [OQC_SWITCH_END_REDUCED] = OQC_ACT_END_REDUCED,
        [OQC_SWITCH_CORRECTIVE_ACTION] = OQC_ACT_CORRECTIVE_ACTION,
        [OQC_SWITCH_PIN] = OQC_ACT_PIN_SEVERITY,
        [OQC_SWITCH_UNPIN] = OQC_ACT_UNPIN_SEVERITY,
    };
    gboolean added = FALSE;

    for (guint i = 0; i < in_force->scheme->n_classes; i++) {
        OqcAct act = {.action = actions[request->action],
                      .product = in_force->product->name,
                      .customer = in_force->customer,
                      .subject = in_force->scheme->classes[i].name,
                      .reason = request->reason};

        if ((only >= 0 && (guint)only != i) ||
            !oqc_plan_in_force_can_switch(in_force, i, request->action))
            continue;
        if (request->action == OQC_SWITCH_PIN)
            act.value = oqc_severity_names[request->severity];
        if (!oqc_db_add_act(db, &act, error))
            return FALSE;
        added = TRUE;
    }
    return added || refuse_switch(in_force, only, request->action, error);
}

gboolean oqc_plan_in_force_switch(OqcDb *db, const OqcSwitchRequest *request, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcPlanInForce) in_force =
        transaction != NULL ? oqc_plan_in_force_find(db, request->product, request->customer, error)
                            : NULL;

    if (in_force == NULL)
        return FALSE;
    /* Otherwise a misspelt customer would change the severity for all the others. */
    if (request->customer != NULL && *request->customer != '\0' && in_force->customer == NULL) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("%s has no plan of their own for %s. Give them one, or leave the customer "
                      "out to act for all who share the product's plan."),
                    request->customer, in_force->product->name);
        return FALSE;
    }

    const char *objection =
        request->action == OQC_SWITCH_PIN
            ? oqc_standard_object_to_severity(in_force->scheme->standard, request->severity)
            : NULL;
    if (objection != NULL) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, objection);
        return FALSE;
    }

    const int only = request->class_name != NULL
                         ? oqc_scheme_find_class(in_force->scheme, request->class_name)
                         : -1;

    if (request->class_name != NULL && only < 0) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("The plan of %s has no class “%s”. Check its spelling."),
                    in_force->product->name, request->class_name);
        return FALSE;
    }
    return add_acts(db, in_force, only, request, error) &&
           oqc_transaction_commit(transaction, error);
}
