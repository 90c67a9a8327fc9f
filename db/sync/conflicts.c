#include "db/sync/conflicts.h"

#include <glib/gi18n-lib.h>

#include "db/clauses.h"
#include "db/query.h"
#include "db/revision.h"
#include "db/sync/feed.h"

const char *oqc_conflict_kind_code(OqcConflictKind kind)
{
    static const char *const codes[] = {"revision", "copy", "lot-name"};

    return codes[kind];
}

static void conflict_free(gpointer data)
{
    OqcConflict *conflict = data;

    g_free(conflict->subject);
    g_free(conflict->text);
    g_free(conflict);
}

/* Takes the text. */
static void add(GPtrArray *conflicts, OqcConflictKind kind, const char *subject, char *text)
{
    OqcConflict *conflict = g_new(OqcConflict, 1);

    *conflict = (OqcConflict){kind, g_strdup(subject), text};
    g_ptr_array_add(conflicts, conflict);
}

static gboolean add_revisions(OqcDb *db, OqcRevisionSubject subject, GPtrArray *conflicts,
                              GError **error)
{
    g_autoptr(GPtrArray) revisions = oqc_db_list_current_revisions(db, subject, error);

    for (guint i = 0; revisions != NULL && i < revisions->len; i++) {
        const OqcRevision *revision = revisions->pdata[i];
        g_autofree char *name = g_strjoin(" / ", revision->product, revision->customer, NULL);

        if (revision->rival)
            add(conflicts, OQC_CONFLICT_REVISION, revision->product,
                g_strdup_printf(
                    subject == OQC_REVISION_PLAN
                        ? _("Two stations changed the plan of %s while apart. The later "
                            "change, from %s, is in force. Save the right plan to "
                            "settle it.")
                        : _("Two stations changed the profile of %s while apart. The "
                            "later change, from %s, is in force. Save the right profile "
                            "to settle it."),
                    name, revision->record.station_name));
    }
    return revisions != NULL;
}

static GPtrArray *list_rivals(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) conflicts = g_ptr_array_new_with_free_func(conflict_free);

    if (!add_revisions(db, OQC_REVISION_PRODUCT, conflicts, error) ||
        !add_revisions(db, OQC_REVISION_PLAN, conflicts, error))
        return NULL;
    return g_steal_pointer(&conflicts);
}

gboolean oqc_db_count_rivals(OqcDb *db, guint *count, GError **error)
{
    g_autoptr(GPtrArray) rivals = list_rivals(db, error);

    *count = rivals != NULL ? rivals->len : 0;
    return rivals != NULL;
}

static gboolean add_copies(OqcDb *db, GPtrArray *conflicts, GError **error)
{
    g_auto(GStrv) names = oqc_query_strings(
        db, error, "SELECT name FROM stations WHERE reason = ?1 ORDER BY rank DESC", "s",
        OQC_REASON_COPIED);

    for (char **name = names; names != NULL && *name != NULL; name++)
        add(conflicts, OQC_CONFLICT_COPY, *name,
            g_strdup_printf(
                _("Two databases claimed to be the station %s, so one is a copy. One has "
                  "taken a new id, and the records of both are kept. Check the lots "
                  "that were open when it was copied."),
                *name));
    return names != NULL;
}

/* A station has the decisions of other stations without their lots. */
static gboolean add_lot_names(OqcDb *db, GPtrArray *conflicts, GError **error)
{
    g_auto(OqcQuery) query =
        oqc_query(db,
                  "SELECT name, group_concat(" OQC_SQL_STATION_NAME(
                      "u.station") ", ', ') FROM "
                                   "(SELECT name, station, max(rank) AS rank FROM (SELECT id, "
                                   "name, station, rank FROM lots "
                                   "UNION ALL SELECT lot, lot_name, station, rank FROM lot_events "
                                   "WHERE type IN ('decision', 'stop')) GROUP BY id) u "
                                   "GROUP BY name COLLATE NOCASE HAVING count(*) > 1 ORDER BY "
                                   "max(rank) DESC LIMIT 50",
                  "");

    while (oqc_query_next(&query))
        add(conflicts, OQC_CONFLICT_LOT_NAME, oqc_query_text(&query, 0),
            g_strdup_printf(_("The lot name “%s” was used at %s. Each lot is kept, and each counts "
                              "for switching. Check that one lot was not inspected twice."),
                            oqc_query_text(&query, 0), oqc_query_text(&query, 1)));
    return oqc_query_finish(&query, error);
}

GPtrArray *oqc_db_list_conflicts(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) conflicts = list_rivals(db, error);

    if (conflicts == NULL || !add_copies(db, conflicts, error) ||
        !add_lot_names(db, conflicts, error))
        return NULL;
    return g_steal_pointer(&conflicts);
}
