#include "app/lot/reliability/schedule.h"

#include "app/product/catalogue.h"
#include "db/records/revision.h"
#include "db/records/stress.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>

static void free_due(gpointer data)
{
    g_autofree OqcStressDue *due = data;

    g_free(due->product);
    g_free(due->code);
    g_free(due->text);
}

char *oqc_stress_describe_interval(OqcStressInterval every)
{
    g_autofree char *days = g_strdup_printf(
        ngettext("Required every %d day.", "Required every %d days.", every.days), every.days);
    g_autofree char *lots = g_strdup_printf(
        ngettext("Required every %d lot.", "Required every %d lots.", every.lots), every.lots);

    if (every.days > 0)
        return g_strjoin(" ", days, every.lots > 0 ? lots : NULL, NULL);
    return every.lots > 0 ? g_steal_pointer(&lots) : NULL;
}

/* `last` may be NULL. */
static char *explain(const char *code, OqcStressInterval every, const OqcLotEvent *last, int lots)
{
    GString *text =
        g_string_new(code != NULL ? oqc_label(OQC_LABEL_STRESS, code) : _("A test of any kind"));
    g_autofree char *date = oqc_label_date(last != NULL ? last->record.time : 0);
    g_autofree char *rule = oqc_stress_describe_interval(every);

    g_string_append_printf(text, " · %s ", rule);
    if (last != NULL)
        g_string_append_printf(text, _("The last began on %s, with lot %s. Lots since: %d."), date,
                               last->lot_name, lots);
    else
        g_string_append(text, _("None has passed yet."));
    return g_string_free(text, FALSE);
}

static gboolean add_if_due(GPtrArray *list, OqcDb *db, const char *product, const char *code,
                           OqcStressInterval every, GError **error)
{
    g_autoptr(OqcLotEvent) last = NULL;
    gint64 lots = 0;

    if (every.days == 0 && every.lots == 0)
        return TRUE;
    if (!oqc_db_find_sound_stress(db, product, code, &last, error) ||
        !oqc_db_count_lots_since(db, product, last != NULL ? last->record.rank : 0, &lots, error))
        return FALSE;

    const gboolean by_days =
        every.days > 0 &&
        (last == NULL || g_get_real_time() - last->record.time >= every.days * G_TIME_SPAN_DAY);

    if (by_days || (every.lots > 0 && lots >= every.lots)) {
        const OqcStressDue due = {g_strdup(product), g_strdup(code),
                                  explain(code, every, last, (int)lots)};

        g_ptr_array_add(list, g_memdup2(&due, sizeof due));
    }
    return TRUE;
}

static gboolean add_product(GPtrArray *list, OqcDb *db, const OqcProduct *product, GError **error)
{
    const OqcStressList *required = &product->reliability;

    for (guint i = 0; i < required->tests->len; i++) {
        const OqcStress *stress = &g_array_index(required->tests, OqcStress, i);

        if (!add_if_due(list, db, product->name, stress->code, stress->every, error))
            return FALSE;
    }
    return add_if_due(list, db, product->name, NULL, required->every, error);
}

/* No shipped profile requires a test, so only revisions are read. */
GPtrArray *oqc_stress_list_due(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) revisions = oqc_db_list_current_revisions(db, OQC_REVISION_PRODUCT, error);
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(free_due);

    for (guint i = 0; revisions != NULL && i < revisions->len; i++) {
        const OqcRevision *revision = revisions->pdata[i];
        g_autoptr(OqcProduct) product =
            revision->text != NULL ? oqc_product_parse(revision->text, revision->product, NULL)
                                   : NULL;

        if (product != NULL && !add_product(list, db, product, error))
            return NULL;
    }
    return revisions != NULL ? g_steal_pointer(&list) : NULL;
}

gboolean oqc_stress_require(OqcDb *db, const char *product, const char *code,
                            OqcStressInterval every, const char *reason, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);
    g_autoptr(OqcProduct) present =
        transaction != NULL ? oqc_catalogue_find(db, product, error) : NULL;
    const OqcStress *stress =
        present != NULL && code != NULL
            ? oqc_stress_list_find(&present->reliability, present->name, code, error)
            : NULL;

    if (present == NULL || (code != NULL && stress == NULL))
        return FALSE;

    g_autoptr(GString) text = g_string_new(present->text);
    g_autofree char *group =
        g_strjoin(" ", "reliability", stress != NULL ? stress->code : NULL, NULL);
    g_autofree char *days = g_strdup_printf("%d", every.days);
    g_autofree char *lots = g_strdup_printf("%d", every.lots);

    oqc_settings_edit(text, group, "every-days", days);
    oqc_settings_edit(text, group, "every-lots", lots);

    g_autoptr(OqcProduct) revised =
        oqc_catalogue_revise(db, present->name, text->str, reason, error);

    return revised != NULL && oqc_transaction_commit(transaction, error);
}
