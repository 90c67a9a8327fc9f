#include "app/lot/attention/item.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *code, *title;
} kinds[] = {
    [OQC_ATTENTION_HELD] = {"held", N_("Held")},
    [OQC_ATTENTION_DOUBTED] = {"doubted", N_("Accepted with doubts")},
    [OQC_ATTENTION_DISAGREES] = {"disagrees", N_("Disagrees with the ERP")},
    [OQC_ATTENTION_UNDISPOSED] = {"undisposed", N_("No disposition")},
    [OQC_ATTENTION_CONFLICT] = {"conflict", N_("Conflict")},
    [OQC_ATTENTION_RIVALS] = {"conflict", N_("Conflict")},
    [OQC_ATTENTION_DISCONTINUED] = {"discontinued", N_("Discontinued")},
    [OQC_ATTENTION_UNSORTED] = {"unsorted", N_("Units left over")},
    [OQC_ATTENTION_STRESS_FAILED] = {"reliability-failed", N_("Reliability test failed")},
    [OQC_ATTENTION_STRESS_WAITING] = {"reliability-waiting", N_("Reliability test waiting")},
    [OQC_ATTENTION_STRESS_DUE] = {"reliability-due", N_("Reliability test due")},
    [OQC_ATTENTION_STALE] = {"stale", N_("Left open")},
    [OQC_ATTENTION_CALIBRATION] = {"calibration", N_("Calibration")},
};

const char *oqc_attention_code(OqcAttentionKind kind)
{
    return kinds[kind].code;
}

const char *oqc_attention_title(OqcAttentionKind kind)
{
    return _(kinds[kind].title);
}

const char *oqc_attention_subject(const OqcAttention *item)
{
    const gboolean of_product =
        item->kind == OQC_ATTENTION_DISCONTINUED || item->kind == OQC_ATTENTION_STRESS_DUE;

    return of_product || item->lot == NULL ? item->product : item->lot;
}

void oqc_attention_free(gpointer data)
{
    g_autofree OqcAttention *item = data;

    g_free(item->lot);
    g_free(item->lot_id);
    g_free(item->product);
    g_free(item->customer);
    g_free(item->text);
    g_free(item->command);
}

OqcAttention *oqc_attention_add(GPtrArray *items, OqcAttentionKind kind, const char *occasion,
                                char *text)
{
    g_autofree char *both = g_strconcat(kinds[kind].code, occasion, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, both, -1);
    OqcAttention *item = g_new0(OqcAttention, 1);

    item->kind = kind;
    item->text = text;
    g_strlcpy(item->id, digest, sizeof item->id);
    g_ptr_array_add(items, item);
    return item;
}

char *oqc_attention_make_command(const char *before, const char *name, const char *after)
{
    g_autofree char *quoted = g_shell_quote(name);

    return g_strjoin(" ", "oqc", before, quoted, after, NULL);
}

void oqc_attention_name_lot(OqcAttention *item, const OqcLot *lot, const char *before,
                            const char *after)
{
    item->lot = g_strdup(lot->name);
    item->lot_id = g_strdup(lot->record.id);
    item->product = g_strdup(lot->product);
    item->command = oqc_attention_make_command(before, lot->name, after);
}
