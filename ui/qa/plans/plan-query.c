#include "ui/qa/plans/plan-query.h"

#include "app/product/catalogue.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/records/act.h"
#include "db/records/revision.h"
#include "ui/qa/plans/switching-view.h"

OqcPlanQuery *oqc_plan_query_new(const char *product, const char *customer)
{
    OqcPlanQuery *query = g_rc_box_new0(OqcPlanQuery);

    query->product = g_strdup(product);
    query->customer = g_strdup(customer);
    return query;
}

OqcPlanQuery *oqc_plan_query_ref(OqcPlanQuery *query)
{
    return g_rc_box_acquire(query);
}

static void clear_query(gpointer data)
{
    OqcPlanQuery *query = data;

    g_free(query->product);
    g_free(query->customer);
    g_strfreev(query->products);
    g_strfreev(query->customers);
    oqc_plan_in_force_free(query->in_force);
    g_clear_pointer(&query->revisions, g_ptr_array_unref);
    g_clear_pointer(&query->history, g_ptr_array_unref);
}

void oqc_plan_query_unref(gpointer query)
{
    g_rc_box_release_full(query, clear_query);
}

/* The one who was asked for is listed even without a plan. */
static gboolean list_customers(OqcDb *db, OqcPlanQuery *query, GError **error)
{
    g_autoptr(GPtrArray) plans = oqc_db_list_current_revisions(db, OQC_REVISION_PLAN, error);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    if (plans == NULL)
        return FALSE;
    for (guint i = 0; i < plans->len; i++) {
        const OqcRevision *plan = plans->pdata[i];

        if (plan->customer != NULL && oqc_name_equal(plan->product, query->product))
            g_strv_builder_add(names, plan->customer);
    }
    if (query->revisions->len > 0) {
        g_free(query->customer);
        query->customer = g_strdup(((const OqcRevision *)query->revisions->pdata[0])->customer);
    } else if (query->customer != NULL) {
        g_strv_builder_add(names, query->customer);
    }
    query->customers = g_strv_builder_end(names);
    return TRUE;
}

gboolean oqc_plan_query_run(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    OqcPlanQuery *query = data;
    g_autoptr(OqcTransaction) snapshot = oqc_db_begin_read(db, error);

    query->products = snapshot != NULL ? oqc_catalogue_names(db, error) : NULL;
    if (query->products == NULL)
        return FALSE;

    g_autofree char *asked = query->product;
    const int index = asked != NULL ? oqc_text_find(asked, (const char **)query->products) : 0;

    query->product = g_strdup(query->products[MAX(index, 0)]);
    query->in_force = oqc_plan_in_force_find(db, query->product, query->customer, error);
    if (query->in_force == NULL)
        return FALSE;
    query->revisions = oqc_plan_in_force_list_revisions(db, query->product, query->customer, error);
    if (query->revisions == NULL || !list_customers(db, query, error))
        return FALSE;
    query->history = oqc_db_list_history(db, query->product, query->in_force->customer,
                                         OQC_SWITCHING_VIEW_ROWS, error);
    return query->history != NULL;
}
