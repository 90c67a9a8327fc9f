#include "app/lot/attention/attention.h"

#include "app/common/error.h"
#include "app/lot/attention/reliability.h"
#include "app/lot/judgement/change.h"
#include "app/lot/judgement/plan-in-force.h"
#include "app/lot/terms.h"
#include "db/queries/lot-list.h"
#include "db/queries/review.h"
#include "db/records/act.h"
#include "db/sync/conflicts.h"
#include "reports/common/labels.h"

#include <glib/gi18n-lib.h>

#define DISMISS_ACTION "dismiss"
/* The key up to which accepted lots have been looked at, and the ids of those that were doubted. */
#define MARK_DOUBTED "doubted"
/* How long after its opening a lot is compared with the ERP. */
#define COMPARED_DAYS 30

static gboolean add_held(GPtrArray *items, OqcDb *db, const OqcLot *lot, GError **error)
{
    g_auto(OqcLotChange) held = {0};

    if (!oqc_lot_change_read(&held, db, lot->record.id, error))
        return FALSE;
    oqc_attention_name_lot(
        oqc_attention_add(
            items, OQC_ATTENTION_HELD, lot->record.id,
            g_strdup_printf(_("Doubts: %d. Nothing ships until QA releases or rejects it."),
                            held.status->counts.doubts)),
        lot, "lot release", "--reason TEXT");
    return TRUE;
}

static void add_if_stale(GPtrArray *items, const OqcLot *lot)
{
    g_autofree char *opened = oqc_label_date(lot->record.time);

    if (g_get_real_time() - lot->record.time >= OQC_STALE_DAYS * G_TIME_SPAN_DAY)
        oqc_attention_name_lot(
            oqc_attention_add(
                items, OQC_ATTENTION_STALE, lot->record.id,
                g_strdup_printf(_("It was opened on %s and has no decision. Finish, stop or "
                                  "cancel it."),
                                opened)),
            lot, "lot show", NULL);
}

static gboolean add_undecided(GPtrArray *items, OqcDb *db, GError **error)
{
    const OqcLotFilter filter = {.states = OQC_LOT_STATE_BIT(OQC_LOT_HELD) |
                                           OQC_LOT_STATE_BIT(OQC_LOT_OPEN) |
                                           OQC_LOT_STATE_BIT(OQC_LOT_SUSPENDED)};
    g_autoptr(GPtrArray) lots = oqc_db_list_lots(db, &filter, error);

    for (guint i = 0; lots != NULL && i < lots->len; i++) {
        const OqcLotSummary *summary = lots->pdata[i];

        if (summary->state != OQC_LOT_HELD)
            add_if_stale(items, summary->lot);
        else if (!add_held(items, db, summary->lot, error))
            return FALSE;
    }
    return lots != NULL;
}

static gboolean add_unsettled(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) lots = oqc_db_list_lots(db, &(OqcLotFilter){.unsettled = TRUE}, error);

    for (guint i = 0; lots != NULL && i < lots->len; i++) {
        const OqcLotSummary *summary = lots->pdata[i];
        const OqcLot *lot = summary->lot;
        g_auto(OqcLotChange) sorted = {0};

        if (summary->disposition == NULL) {
            oqc_attention_name_lot(
                oqc_attention_add(
                    items, OQC_ATTENTION_UNDISPOSED, lot->record.id,
                    g_strdup(_("It is rejected. Record what is to be done with it."))),
                lot, "lot dispose", "DISPOSITION --reason TEXT");
            continue;
        }
        if (!oqc_lot_change_read(&sorted, db, lot->record.id, error))
            return FALSE;

        /* A resubmitted lot rightly lacks the units that were pulled. */
        const gboolean sorts = sorted.status->facts.disposition == OQC_DISPOSITION_SORT;
        if (sorted.status->facts.unsorted <= (sorts ? 0 : sorted.status->counts.pulled))
            continue;

        OqcAttention *item = oqc_attention_add(
            items, OQC_ATTENTION_UNSORTED, lot->record.id,
            g_strdup_printf(
                _("%d of its %d units have not come back yet. Open a lot for them, or scrap them."),
                sorted.status->facts.unsorted, lot->size));
        oqc_attention_name_lot(
            item, lot, sorts ? "lot open NEW --sort --resubmits" : "lot open NEW --resubmits",
            NULL);
        item->dismissible = TRUE;
    }
    return lots != NULL;
}

/* Why an accepted lot needs another look, or NULL. */
static const char *describe_doubted(const OqcLotStatus *status)
{
    const OqcLotEvent *decision = oqc_lot_status_get_decision(status);

    if (status->facts.state != OQC_LOT_ACCEPTED)
        return NULL;
    if (status->counts.doubts_hold)
        return _(
            "It keeps its decision, but its doubts would hold it today. Hold it, or record why "
            "that is not needed.");
    for (guint i = 0; i < status->doubts->len; i++)
        if (g_array_index(status->doubts, OqcDoubt, i).rank > decision->record.rank)
            return _("A doubt came up after it was accepted. Pull that unit; then hold the lot, or "
                     "record why that is not needed.");
    return NULL;
}

/* Appends the lot's id to `mark` if it is doubted. */
static gboolean add_if_doubted(GPtrArray *items, OqcDb *db, const char *lot_id, GString *mark,
                               GError **error)
{
    g_auto(OqcLotChange) lot = {0};

    if (strstr(mark->str, lot_id) != NULL)
        return TRUE;
    if (!oqc_lot_change_read(&lot, db, lot_id, error))
        return FALSE;
    if (describe_doubted(lot.status) == NULL)
        return TRUE;

    g_autofree char *doubts = oqc_doubts_list_ids(lot.status->doubts);
    OqcAttention *item = oqc_attention_add(items, OQC_ATTENTION_DOUBTED, doubts,
                                           g_strdup(describe_doubted(lot.status)));
    oqc_attention_name_lot(item, lot.lot, "lot hold", "--reason TEXT");
    item->dismissible = TRUE;
    g_string_append_printf(mark, " %s", lot_id);
    return TRUE;
}

/* Years of lots are looked through once. After that, only those that were doubted or have changed.
 */
static gboolean add_doubted(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autofree char *old = oqc_db_get_bookmark(db, MARK_DOUBTED, error);
    g_autoptr(GString) mark = g_string_new(NULL);
    char *rest = NULL;
    gint64 last = 0;

    if (old == NULL || !oqc_db_get_last_key(db, &last, error))
        return FALSE;

    const gint64 key = g_ascii_strtoll(old, &rest, 10);
    g_auto(GStrv) known = g_strsplit(g_strchug(rest), " ", -1);
    g_auto(GStrv) changed = oqc_db_list_marked_lots(db, key, error);
    char **const lists[] = {known, changed};

    g_string_printf(mark, "%" G_GINT64_FORMAT, last);
    for (guint i = 0; changed != NULL && i < G_N_ELEMENTS(lists); i++)
        for (char **id = lists[i]; *id != NULL; id++)
            if (!add_if_doubted(items, db, *id, mark, error))
                return FALSE;
    /* A file that cannot be written to is only slower. */
    if (changed != NULL && last - key >= OQC_UNMARKED_RECORDS)
        oqc_db_set_bookmark(db, MARK_DOUBTED, mark->str, NULL);
    return changed != NULL;
}

static gboolean add_conflicts(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) conflicts = oqc_db_list_conflicts(db, error);

    for (guint i = 0; conflicts != NULL && i < conflicts->len; i++) {
        const OqcConflict *conflict = conflicts->pdata[i];
        const gboolean rivals = conflict->kind == OQC_CONFLICT_REVISION;
        OqcAttention *item =
            oqc_attention_add(items, rivals ? OQC_ATTENTION_RIVALS : OQC_ATTENTION_CONFLICT,
                              conflict->occasion, g_strdup(conflict->text));

        item->dismissible = !rivals;
        item->command =
            rivals ? oqc_attention_make_command("scheme history", conflict->subject, NULL) : NULL;
        if (rivals)
            item->product = g_strdup(conflict->subject);
        else if (conflict->kind != OQC_CONFLICT_COPY)
            item->lot = g_strdup(conflict->subject);
    }
    return conflicts != NULL;
}

static void add_if_discontinued(GPtrArray *items, const OqcPlanInForce *in_force,
                                const OqcLotEvent *rejection)
{
    for (guint i = 0; i < in_force->scheme->n_classes; i++) {
        if (!in_force->switching[i].discontinued)
            continue;

        OqcAttention *item = oqc_attention_add(items, OQC_ATTENTION_DISCONTINUED, rejection->lot,
                                               g_strdup(in_force->switching[i].why));
        g_autofree char *customer =
            in_force->customer != NULL ? g_shell_quote(in_force->customer) : NULL;
        g_autofree char *options = g_strjoin(" --customer ", "--reason TEXT", customer, NULL);

        item->lot = g_strdup(rejection->lot_name);
        item->product = g_strdup(in_force->product->name);
        item->customer = g_strdup(in_force->customer);
        item->command = oqc_attention_make_command("switching correct", item->product, options);
        return;
    }
}

static gboolean add_discontinued(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) rejections = oqc_db_list_last_rejections(db, error);

    for (guint i = 0; rejections != NULL && i < rejections->len; i++) {
        const OqcLotEvent *rejection = rejections->pdata[i];
        g_autoptr(GError) cause = NULL;
        g_autoptr(OqcPlanInForce) in_force =
            oqc_plan_in_force_find(db, rejection->product, rejection->switching_customer, &cause);

        if (in_force == NULL && cause->domain == OQC_DB_ERROR) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return FALSE;
        }
        /* A product or a customer's plan that was withdrawn opens no more lots. */
        if (in_force != NULL &&
            (in_force->customer != NULL) == (rejection->switching_customer != NULL))
            add_if_discontinued(items, in_force, rejection);
    }
    return rejections != NULL;
}

static void add_calibration(GPtrArray *items, const OqcConfig *config)
{
    const gint64 end = oqc_config_calibration_end(config);
    const GTimeSpan left = end - g_get_real_time();

    if (end == 0 || left > OQC_CALIBRATION_WARNING_DAYS * G_TIME_SPAN_DAY)
        return;
    oqc_attention_add(
        items, OQC_ATTENTION_CALIBRATION, config->calibration_due,
        g_strdup_printf(left > 0 ? _("The meter's calibration runs out on %s. Have it calibrated, "
                                     "and enter the new date in the settings.")
                                 : _("The meter's calibration ran out on %s. Have it calibrated, "
                                     "and enter the new date in the settings."),
                        config->calibration_due));
}

static gboolean drop_dismissed(GPtrArray *items, OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) acts = oqc_db_list_acts(db, DISMISS_ACTION, NULL, error);

    for (guint k = 0; acts != NULL && k < acts->len; k++)
        for (guint i = items->len; i-- > 0;) {
            const OqcAttention *item = items->pdata[i];

            if (item->dismissible &&
                g_strcmp0(((const OqcAct *)acts->pdata[k])->value, item->id) == 0)
                g_ptr_array_remove_index(items, i);
        }
    return acts != NULL;
}

static int compare_kinds(gconstpointer a, gconstpointer b)
{
    return (int)(*(OqcAttention *const *)a)->kind - (int)(*(OqcAttention *const *)b)->kind;
}

static gboolean add_disagreeing(GPtrArray *items, OqcDb *db, GError **error)
{
    const OqcLotFilter filter = {.from = g_get_real_time() - COMPARED_DAYS * G_TIME_SPAN_DAY,
                                 .unlike_erp = TRUE,
                                 .states = OQC_LOT_STATE_BIT(OQC_LOT_OPEN) |
                                           OQC_LOT_STATE_BIT(OQC_LOT_SUSPENDED) |
                                           OQC_LOT_STATE_BIT(OQC_LOT_ACCEPTED)};
    g_autoptr(GPtrArray) lots = oqc_db_list_lots(db, &filter, error);

    for (guint i = 0; lots != NULL && i < lots->len; i++) {
        const OqcLot *lot = ((const OqcLotSummary *)lots->pdata[i])->lot;
        g_autoptr(OqcPendingLot) erp = NULL;

        if (!oqc_db_find_pending_lot(db, lot->name, &erp, error))
            return FALSE;

        char *text = erp != NULL ? oqc_terms_compare(lot, erp) : NULL;

        if (text == NULL)
            continue;

        g_autofree char *occasion = g_strconcat(lot->record.id, erp->record.id, NULL);
        OqcAttention *item = oqc_attention_add(items, OQC_ATTENTION_DISAGREES, occasion, text);

        oqc_attention_name_lot(item, lot, "lot correct", "--size N --reason TEXT");
        item->dismissible = TRUE;
    }
    return lots != NULL;
}

GPtrArray *oqc_attention_list(OqcDb *db, const OqcConfig *config, GError **error)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(oqc_attention_free);

    add_calibration(items, config);
    if (!add_undecided(items, db, error) || !add_doubted(items, db, error) ||
        !add_unsettled(items, db, error) || !add_conflicts(items, db, error) ||
        !add_discontinued(items, db, error) || !oqc_attention_add_reliability(items, db, error) ||
        !add_disagreeing(items, db, error) || !drop_dismissed(items, db, error))
        return NULL;
    g_ptr_array_sort(items, compare_kinds);
    return g_steal_pointer(&items);
}

gboolean oqc_attention_dismiss(OqcDb *db, const OqcConfig *config, const char *id,
                               const char *reason, GError **error)
{
    g_autoptr(GPtrArray) items = oqc_attention_list(db, config, error);

    for (guint i = 0; items != NULL && i < items->len; i++) {
        const OqcAttention *item = items->pdata[i];
        OqcAct act = {
            .action = DISMISS_ACTION, .subject = item->lot, .value = item->id, .reason = reason};

        if (g_ascii_strcasecmp(item->id, id) != 0)
            continue;
        if (item->dismissible)
            return oqc_db_add_act(db, &act, error);
        g_set_error(error, OQC_ERROR, OQC_ERROR_STATE,
                    _("This leaves the list only when it is dealt with. %s"), item->text);
        return FALSE;
    }
    if (items != NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("Nothing that needs attention has the id “%s”. Look at the list again."), id);
    return FALSE;
}
