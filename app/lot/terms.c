#include "app/lot/terms.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/records/revision.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define LEGAL_FORMS                                                                                \
    "\\b(the|and|co|company|corp|corporation|inc|incorporated|ltd|limited|llc|plc|pte|pty|gmbh|"   \
    "ag|kg|bv|sa|srl|spa|kk)\\b|股份|有限|责任|責任|公司|集团|集團|株式会社|[^\\pL\\pN]"
/* In bytes: two Chinese characters, or a short word. */
#define SHORTEST_PART 4
#define WIDEST_NUMBER 10

G_GNUC_PRINTF(2, 3)
static void add_line(GString *text, const char *format, ...)
{
    va_list arguments;

    if (text->len > 0)
        g_string_append_c(text, '\n');
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
}

static void compare(GString *text, const OqcLot *lot, const OqcPendingLot *erp)
{
    if (erp->size > 0 && erp->size != lot->size)
        add_line(text, _("The ERP says that lot %s has %d units, not %d."), lot->name, erp->size,
                 lot->size);
    if (erp->product != NULL && !oqc_name_equal(erp->product, lot->product))
        add_line(text, _("The ERP says that lot %s is of %s, not of %s."), lot->name, erp->product,
                 lot->product);
    if (erp->customer != NULL && !oqc_name_equal(erp->customer, lot->customer))
        add_line(text, _("The ERP says that lot %s is for “%s”, not for “%s”."), lot->name,
                 erp->customer, lot->customer != NULL ? lot->customer : "–");
}

char *oqc_terms_compare(const OqcLot *lot, const OqcPendingLot *erp)
{
    GString *text = g_string_new(NULL);

    compare(text, lot, erp);
    return g_string_free(text, text->len == 0);
}

/* A company's name without its punctuation and legal form. */
static char *find_stem(const char *name)
{
    g_autoptr(GRegex) forms = g_regex_new(LEGAL_FORMS, G_REGEX_CASELESS, 0, NULL);
    g_autofree char *plain = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    g_autofree char *stem = g_regex_replace_literal(forms, plain, -1, 0, "", 0, NULL);

    return oqc_name_key(*stem != '\0' ? stem : name);
}

/* "Customer A" is not a misspelling of "Customer B", nor "Plant 1" of "Plant 2". */
static gboolean differs_in_mark(const char *a, const char *b)
{
    const char *pattern = "(\\s\\pL|\\d)$";

    return g_regex_match_simple(pattern, a, 0, 0) && g_regex_match_simple(pattern, b, 0, 0) &&
           g_ascii_tolower(a[strlen(a) - 1]) != g_ascii_tolower(b[strlen(b) - 1]);
}

static gboolean is_near(const char *typed, const char *known)
{
    g_autofree char *a = find_stem(typed);
    g_autofree char *b = find_stem(known);
    const gsize shorter = MIN(strlen(a), strlen(b));

    if (shorter < SHORTEST_PART)
        return g_str_equal(a, b);
    return strstr(a, b) != NULL || strstr(b, a) != NULL ||
           (oqc_text_nearest(a, (const char *const[]){b, NULL}) != NULL &&
            !differs_in_mark(typed, known));
}

static gboolean question_customer(GString *text, OqcDb *db, const OqcLot *lot, GError **error)
{
    if (lot->customer == NULL || lot->switching_customer != NULL)
        return TRUE;

    g_autoptr(GPtrArray) plans = oqc_db_list_current_revisions(db, OQC_REVISION_PLAN, error);

    for (guint i = 0; plans != NULL && i < plans->len; i++) {
        const OqcRevision *plan = plans->pdata[i];

        if (plan->customer != NULL && plan->text != NULL &&
            oqc_name_equal(plan->product, lot->product) && is_near(lot->customer, plan->customer))
            add_line(text, _("“%s” has no plan of their own, but “%s” has. Is that the customer?"),
                     lot->customer, plan->customer);
    }
    return plans != NULL;
}

/* SAP exports a batch's number with leading zeros, and shows it without. */
static gboolean question_number(GString *text, OqcDb *db, const OqcLot *lot, GError **error)
{
    const char *digits = lot->name + strspn(lot->name, "0");

    if (*digits == '\0' || digits[strspn(digits, "0123456789")] != '\0')
        return TRUE;
    for (gsize width = strlen(digits); width <= WIDEST_NUMBER; width++) {
        g_autofree char *zeros = g_strnfill(width - strlen(digits), '0');
        g_autofree char *name = g_strconcat(zeros, digits, NULL);
        g_autoptr(OqcPendingLot) erp = NULL;

        if (!oqc_db_find_pending_lot(db, name, &erp, error))
            return FALSE;
        if (erp != NULL && !erp->withdrawn)
            add_line(text, _("The ERP has no lot %s, but has %s. Is that the lot?"), lot->name,
                     name);
    }
    return TRUE;
}

gboolean oqc_terms_question(OqcDb *db, const OqcLot *lot, char **question, GError **error)
{
    g_autoptr(OqcPendingLot) erp = NULL;
    g_autoptr(GString) text = g_string_new(NULL);

    if (!oqc_db_find_pending_lot(db, lot->name, &erp, error) ||
        (erp == NULL && !question_number(text, db, lot, error)) ||
        !question_customer(text, db, lot, error))
        return FALSE;
    if (erp != NULL)
        compare(text, lot, erp);
    *question = text->len > 0 ? g_strdup(text->str) : NULL;
    return TRUE;
}

gboolean oqc_terms_check_confirmed(const char *question, gboolean confirmed, GError **error)
{
    if (question != NULL && !confirmed)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_UNCONFIRMED, question);
    return question == NULL || confirmed;
}
