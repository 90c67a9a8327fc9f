/* All that the Plans page shows of one product and customer, read at one instant on a worker. */
#pragma once

#include "app/lot/judgement/plan-in-force.h"

#include <gio/gio.h>

typedef struct {
    char *product;  /* NULL asks for the first */
    char *customer; /* NULL for all customers */

    GStrv products;
    GStrv customers; /* who have had a plan of their own for the product, and the one asked for */
    OqcPlanInForce *in_force;
    GPtrArray *revisions;
    GPtrArray *history;
} OqcPlanQuery;

OqcPlanQuery *oqc_plan_query_new(const char *product, const char *customer);
OqcPlanQuery *oqc_plan_query_ref(OqcPlanQuery *query);
void oqc_plan_query_unref(gpointer query);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcPlanQuery, oqc_plan_query_unref)

/* The work of an OqcJob. Afterwards `product` and `customer` are spelt as in the lists. */
gboolean oqc_plan_query_run(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error);
