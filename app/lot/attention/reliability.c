#include "app/lot/attention/reliability.h"

#include <glib/gi18n-lib.h>

#include "app/lot/attention/item.h"
#include "app/lot/reliability/schedule.h"
#include "app/lot/reliability/tests.h"
#include "db/queries/lot-list.h"
#include "db/records/stress.h"
#include "reports/common/labels.h"

static void name_test(OqcAttention *item, const OqcLotEvent *step, const char *verb,
                      const char *code)
{
    g_autofree char *command = g_strconcat("reliability ", verb, NULL);

    oqc_attention_name_lot(item, &(OqcLot){.name = step->lot_name, .product = step->product},
                           command, code);
    g_free(item->lot_id);
    item->lot_id = g_strdup(step->lot);
}

/* Its own lot is held by itself, but the failure may say as much of others that have shipped. */
static gboolean add_failed_tests(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) failures = oqc_db_list_stress_failures(db, error);

    for (guint i = 0; failures != NULL && i < failures->len; i++) {
        const OqcLotEvent *failure = failures->pdata[i];
        g_autofree char *found = oqc_stress_describe_step(failure);
        OqcAttention *item = oqc_attention_add(
            items, OQC_ATTENTION_STRESS_FAILED, failure->stress.test,
            g_strdup_printf(_("%s. Decide whether other lots of %s must be held, and record that."),
                            found, failure->product));

        name_test(item, failure, "list", NULL);
        item->dismissible = TRUE;
    }
    return failures != NULL;
}

static gboolean add_waiting_tests(GPtrArray *items, OqcDb *db, GError **error)
{
    static const char *const verbs[OQC_STRESS_ENDED + 1] = {
        [OQC_STRESS_FIRST_READINGS] = "read",
        [OQC_STRESS_TO_CHAMBER] = "in",
        [OQC_STRESS_TIME_IS_UP] = "out",
        [OQC_STRESS_LAST_READINGS] = "read",
    };
    g_autoptr(GPtrArray) tests = oqc_stress_list_tests(db, 0, error);

    for (guint i = 0; tests != NULL && i < tests->len; i++) {
        const OqcStressTest *test = tests->pdata[i];
        const OqcStressStep *start = &test->start->stress;
        g_autofree char *stage = oqc_stress_describe_stage(test);

        if (verbs[test->stage] != NULL)
            name_test(oqc_attention_add(
                          items, OQC_ATTENTION_STRESS_WAITING, start->test,
                          g_strjoin(" · ", oqc_label(OQC_LABEL_STRESS, start->code), stage, NULL)),
                      test->start, verbs[test->stage], start->code);
    }
    return tests != NULL;
}

/* Each names the product's newest lot, which is the one to take units from. */
static gboolean add_due_tests(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) list = oqc_stress_list_due(db, error);

    for (guint i = 0; list != NULL && i < list->len; i++) {
        const OqcStressDue *due = list->pdata[i];
        const OqcLotFilter filter = {
            .product = due->product, .states = ~OQC_LOT_STATE_BIT(OQC_LOT_CANCELLED), .limit = 1};
        g_autoptr(GPtrArray) lots = oqc_db_list_lots(db, &filter, error);
        g_autofree char *occasion = g_strconcat(due->product, " ", due->code, NULL);
        g_autofree char *rest =
            g_strconcat(due->code != NULL ? due->code : "TEST", " --count N", NULL);

        if (lots == NULL)
            return FALSE;

        OqcAttention *item =
            oqc_attention_add(items, OQC_ATTENTION_STRESS_DUE, occasion, g_strdup(due->text));
        if (lots->len > 0)
            oqc_attention_name_lot(item, ((const OqcLotSummary *)lots->pdata[0])->lot,
                                   "reliability start", rest);
        else
            item->product = g_strdup(due->product);
    }
    return list != NULL;
}

gboolean oqc_attention_add_reliability(GPtrArray *items, OqcDb *db, GError **error)
{
    return add_failed_tests(items, db, error) && add_waiting_tests(items, db, error) &&
           add_due_tests(items, db, error);
}
