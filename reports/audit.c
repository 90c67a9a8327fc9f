#include "reports/audit.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "db/file/backup.h"
#include "reports/common/csv.h"
#include "reports/common/labels.h"

#define EVENT_PREFIX "lot-"

typedef struct {
    const char *code;
    const char *words;
} Wording;

static const Wording actions[] = {
    {"station", N_("Station named")},
    {"station-renew", N_("Station given a new id")},
    {"person", N_("Account")},
    {"sign-in-slowed", N_("Sign-in slowed")},
    {"product-revision", N_("Product revised")},
    {"plan-revision", N_("Plan revised")},
    {"lot-open", N_("Lot opened")},
    {"void", N_("Result voided")},
    {"approve-reduced", N_("Reduced inspection approved")},
    {"pin-severity", N_("Severity pinned")},
    {"carry-over", N_("Severity carried over")},
    {"corrective-action", N_("Corrective action")},
    {"waive-calibration", N_("Overdue calibration waived")},
    {"accept-gaps", N_("A bench’s gaps accepted or withdrawn")},
    {"learn-signature", N_("Signature learnt")},
    {"dismiss", N_("Taken off the attention list")},
    {"set-up-camera", N_("Camera set up")},
    {"change-settings", N_("Settings changed")},
    {0},
};

static const Wording account_changes[] = {
    {"added", N_("Added")},
    {"operator", N_("Operator")},
    {"qa", N_("QA engineer")},
    {"pin-set", N_("PIN set")},
    {"pin-removed", N_("PIN removed")},
    {"badge-set", N_("Badge set")},
    {"badge-removed", N_("Badge removed")},
    {"disabled", N_("Disabled")},
    {"enabled", N_("Enabled")},
    {0},
};

static const char *look_up(const Wording *table, const char *code)
{
    for (; table->code != NULL; table++) {
        if (g_str_equal(table->code, code))
            return _(table->words);
    }
    return code;
}

const char *oqc_audit_describe_action(const OqcAuditEntry *entry)
{
    const char *words = look_up(actions, entry->action);

    if (words == entry->action && g_str_has_prefix(words, EVENT_PREFIX))
        return oqc_label(OQC_LABEL_EVENT, words + strlen(EVENT_PREFIX));
    return words;
}

char *oqc_audit_describe_detail(const OqcAuditEntry *entry)
{
    if (entry->detail == NULL)
        return g_strdup("");

    g_auto(GStrv) codes = g_strsplit(entry->detail, " ", -1);
    const guint count = g_strv_length(codes);
    g_autofree const char **words = g_memdup2(codes, (count + 1) * sizeof *codes);

    if (g_str_equal(entry->action, "person")) {
        for (guint i = 0; i < count; i++)
            words[i] = look_up(account_changes, codes[i]);
        return g_strjoinv(" · ", (char **)words);
    }
    /* Only the word that is a code: the rest is the user's own text. */
    if (g_str_equal(entry->action, "lot-decision") || g_str_equal(entry->action, "lot-stop"))
        words[0] = oqc_label(OQC_LABEL_STATE, codes[0]);
    else if (g_str_equal(entry->action, "lot-disposition"))
        words[0] = oqc_label(OQC_LABEL_DISPOSITION, codes[0]);
    else if (g_str_equal(entry->action, "void"))
        words[count - 1] = oqc_label(OQC_LABEL_OUTCOME, codes[count - 1]);
    return g_strjoinv(" ", (char **)words);
}

gboolean oqc_audit_save(const OqcDb *db, const GPtrArray *entries, const char *path, GError **error)
{
    if (!oqc_db_check_not_own_file(db, path, error))
        return FALSE;

    g_autoptr(OqcCsv) csv =
        oqc_csv_new("time,station,actor,action,subject,detail,reason,simulated,id");

    for (guint i = entries->len; i > 0; i--) {
        const OqcAuditEntry *entry = entries->pdata[i - 1];

        oqc_csv_time(csv, entry->time);
        oqc_csv_text(csv, entry->station_name);
        oqc_csv_text(csv, entry->actor);
        oqc_csv_text(csv, entry->action);
        oqc_csv_text(csv, entry->subject);
        oqc_csv_text(csv, entry->detail);
        oqc_csv_text(csv, entry->reason);
        oqc_csv_flag(csv, oqc_db_is_simulated(db));
        oqc_csv_text(csv, entry->id);
        oqc_csv_end_row(csv);
    }
    return oqc_csv_save(csv, path, error);
}
