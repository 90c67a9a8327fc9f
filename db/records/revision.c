#include "db/records/revision.h"

#include "db/format/name.h"
#include "db/people/sign-in.h"
#include "db/storage/chain.h"
#include "db/storage/store.h"

/* Two stations that are apart may spell one product or customer differently. */
#define SAME_FAMILY                                                                                \
    "subject = ?1 AND " OQC_SQL_SAME_NAME("product", "?2") " AND " OQC_SQL_SAME_NAME("customer",   \
                                                                                     "?3")

static const char *subject_code(OqcRevisionSubject subject)
{
    return subject == OQC_REVISION_PLAN ? "plan" : "product";
}

/* The revisions that no other follows or settles. More than one means that stations disagree. */
static GStrv list_tips(OqcDb *db, const OqcRevision *like, GError **error)
{
    return oqc_query_strings(
        db, error,
        "WITH family AS MATERIALIZED (SELECT id, rank, parent, settles FROM revisions "
        "WHERE " SAME_FAMILY ") "
        "SELECT id FROM family r WHERE NOT EXISTS (SELECT 1 FROM family later "
        "WHERE later.parent = r.id OR instr(later.settles, r.id)) ORDER BY rank DESC, id DESC",
        "sss", subject_code(like->subject), like->product, like->customer);
}

gboolean oqc_db_add_revision(OqcDb *db, OqcRevision *revision, GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin_as(db, OQC_ROLE_QA, error);
    gint64 highest = 0;

    if (transaction == NULL || !oqc_db_require_reason(revision->reason, error) ||
        !oqc_query_integer(db, &highest, error,
                           "SELECT max(number) FROM revisions "
                           "WHERE " SAME_FAMILY,
                           "sss", subject_code(revision->subject), revision->product,
                           revision->customer))
        return FALSE;
    g_auto(GStrv) tips = list_tips(db, revision, error);
    if (tips == NULL)
        return FALSE;

    g_autofree char *rivals = tips[0] != NULL ? g_strjoinv(" ", tips + 1) : NULL;
    OqcRevision stored = *revision;
    stored.number = (int)highest + 1;
    stored.parent = tips[0];
    stored.settles = rivals;
    if (!oqc_chain_append(db, OQC_RECORD_REVISION, &stored, error))
        return FALSE;
    revision->record = stored.record;
    revision->number = stored.number;
    return oqc_transaction_commit(transaction, error);
}

static gboolean is_same_family(const OqcRevision *a, const OqcRevision *b)
{
    return oqc_name_equal(a->product, b->product) && oqc_name_equal(a->customer, b->customer);
}

/* Takes the list, and gives it back unless it fails. */
static GPtrArray *mark_rivals(OqcDb *db, GPtrArray *list, GError **error)
{
    g_autoptr(GPtrArray) revisions = list;
    g_auto(GStrv) tips = NULL;

    for (guint i = 0; revisions != NULL && i < revisions->len; i++) {
        OqcRevision *revision = revisions->pdata[i];

        if (i == 0 || !is_same_family(revision, revisions->pdata[i - 1])) {
            g_strfreev(tips);
            tips = list_tips(db, revision, error);
        }
        if (tips == NULL)
            return NULL;
        revision->rival = g_strv_length(tips) > 1 &&
                          g_strv_contains((const char *const *)tips, revision->record.id);
    }
    return g_steal_pointer(&revisions);
}

GPtrArray *oqc_db_list_revisions(OqcDb *db, OqcRevisionSubject subject, const char *product,
                                 const char *customer, GError **error)
{
    return mark_rivals(db,
                       oqc_store_list(db, OQC_RECORD_REVISION, OQC_LOAD_WHOLE, error,
                                      "WHERE " SAME_FAMILY " "
                                      "ORDER BY t.rank DESC, t.id DESC",
                                      "sss", subject_code(subject), product, customer),
                       error);
}

GPtrArray *oqc_db_list_current_revisions(OqcDb *db, OqcRevisionSubject subject, GError **error)
{
    return mark_rivals(
        db,
        oqc_store_list(
            db, OQC_RECORD_REVISION, OQC_LOAD_WHOLE, error,
            "WHERE t.subject = ?1 AND t.key = (SELECT r.key FROM revisions r "
            "WHERE r.subject = ?1 AND " OQC_SQL_SAME_NAME(
                "r.product",
                "t.product") " AND " OQC_SQL_SAME_NAME("r.customer",
                                                       "t.customer") " "
                                                                     "ORDER BY r.rank DESC, r.id "
                                                                     "DESC LIMIT 1) ORDER BY "
                                                                     "t.product, t.customer",
            "s", subject_code(subject)),
        error);
}
