#include "db/sync/conflicts.h"

#include <glib/gi18n-lib.h>

#include "db/records/revision.h"
#include "db/storage/clauses.h"
#include "db/storage/lot-clauses.h"
#include "db/storage/query.h"
#include "db/sync/feed.h"

const char *oqc_conflict_kind_code(OqcConflictKind kind)
{
    static const char *const codes[] = {"revision", "copy", "lot-name", "restore", "disposition"};

    return codes[kind];
}

static void conflict_free(gpointer data)
{
    OqcConflict *conflict = data;

    g_free(conflict->subject);
    g_free(conflict->occasion);
    g_free(conflict->text);
    g_free(conflict);
}

/* Takes the text. */
static void add(GPtrArray *conflicts, OqcConflictKind kind, const char *subject,
                const char *occasion, char *text)
{
    OqcConflict *conflict = g_new(OqcConflict, 1);

    *conflict = (OqcConflict){kind, g_strdup(subject), g_strdup(occasion), text};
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
            add(conflicts, OQC_CONFLICT_REVISION, revision->product, revision->record.id,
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
    g_auto(OqcQuery) query =
        oqc_query(db, "SELECT name, id FROM stations WHERE reason = ?1 ORDER BY rank DESC", "s",
                  OQC_REASON_COPIED);

    while (oqc_query_next(&query))
        add(conflicts, OQC_CONFLICT_COPY, oqc_query_text(&query, 0), oqc_query_text(&query, 1),
            g_strdup_printf(
                _("Two databases claimed to be the station %s, so one is a copy. One has "
                  "taken a new id, and the records of both are kept. Check the lots "
                  "that were open when it was copied."),
                oqc_query_text(&query, 0)));
    return oqc_query_finish(&query, error);
}

/* A station has the decisions and notices of other stations without their lots. Years of
 * lots are read from an index alone, and only those whose name is repeated are looked at. */
static gboolean add_lot_names(OqcDb *db, GPtrArray *conflicts, GError **error)
{
    // clang-format off
    g_auto(OqcQuery) query = oqc_query(db,
        "WITH others AS MATERIALIZED (SELECT lot, lot_name, station, min(rank) FROM ("
        "SELECT lot, lot_name, station, rank FROM lot_events WHERE type IN ('decision', 'stop') "
        "AND lot IN (SELECT lot FROM lot_events EXCEPT SELECT id FROM lots ORDER BY 1) "
        "UNION ALL SELECT lot, lot_name, station, rank FROM notices "
        "WHERE lot NOT IN (SELECT id FROM lots)) GROUP BY lot), "
        "repeated AS MATERIALIZED (SELECT name_key(name) FROM (SELECT name FROM lots "
        "UNION ALL SELECT lot_name FROM others) GROUP BY 1 HAVING count(*) > 1), "
        "known AS MATERIALIZED (SELECT *, name_key(name) AS folded FROM ("
        "SELECT id, name, station, rank FROM lots "
        "WHERE key IN (SELECT key FROM name_keys WHERE name IN repeated) "
        "UNION ALL SELECT * FROM others WHERE name_key(lot_name) IN repeated) n "
        "WHERE NOT " OQC_SQL_NAME_FREED("n.id") " ORDER BY id) "
        "SELECT name, group_concat(" OQC_SQL_STATION_NAME("u.station") ", ', '), max(id) "
        "FROM known u WHERE folded IN (SELECT folded FROM known GROUP BY 1 HAVING count(*) > 1) "
        "GROUP BY folded ORDER BY max(rank) DESC LIMIT 50",
        "");
    // clang-format on

    while (oqc_query_next(&query))
        add(conflicts, OQC_CONFLICT_LOT_NAME, oqc_query_text(&query, 0), oqc_query_text(&query, 2),
            g_strdup_printf(_("The lot name “%s” was used at %s. Each lot is kept, and each counts "
                              "for switching. Check that one lot was not inspected twice."),
                            oqc_query_text(&query, 0), oqc_query_text(&query, 1)));
    return oqc_query_finish(&query, error);
}

static gboolean add_restores(OqcDb *db, GPtrArray *conflicts, GError **error)
{
    g_auto(OqcQuery) query =
        oqc_query(db,
                  "SELECT lot_name, id, max(rank) FROM lot_events WHERE type = "
                  "'recovered' GROUP BY lot ORDER BY 3 DESC",
                  "");

    while (oqc_query_next(&query))
        add(conflicts, OQC_CONFLICT_RESTORE, oqc_query_text(&query, 0), oqc_query_text(&query, 1),
            g_strdup_printf(_("Lot %s has results that a restored or copied database lacked. They "
                              "are back, and each unit's first result stands. Check what was "
                              "shipped."),
                            oqc_query_text(&query, 0)));
    return oqc_query_finish(&query, error);
}

/* The rules keep one station from any of this. */
static gboolean add_dispositions(OqcDb *db, GPtrArray *conflicts, GError **error)
{
    // clang-format off
    g_auto(OqcQuery) query = oqc_query(db,
        "WITH parts AS MATERIALIZED (SELECT id, name, size, rank, resubmits FROM lots p "
        "WHERE resubmits IS NOT NULL AND " OQC_SQL_LOT_STATE("p.id") " <> 'cancelled') "
        "SELECT p.name, p.id, w.name FROM parts p JOIN lots w ON w.id = p.resubmits "
        "WHERE EXISTS (SELECT 1 FROM lot_events e WHERE e.lot = w.id AND e.type = 'disposition' "
        "AND (e.disposition = 'scrap' AND e.rank <= p.rank OR e.disposition = 'concession' "
        "AND e.key = " OQC_SQL_DISPOSITION("key", "w.id", "0") ")) "
        "OR (SELECT total(size) FROM parts WHERE resubmits = w.id) > " OQC_SQL_CORRECTED("size", "w"),
        "");
    // clang-format on

    while (oqc_query_next(&query))
        add(conflicts, OQC_CONFLICT_DISPOSITION, oqc_query_text(&query, 0),
            oqc_query_text(&query, 1),
            g_strdup_printf(_("Lot %s presents lot %s again, which another station has meanwhile "
                              "conceded, scrapped or presented too. Hold it, or check what was "
                              "shipped."),
                            oqc_query_text(&query, 0), oqc_query_text(&query, 2)));
    return oqc_query_finish(&query, error);
}

GPtrArray *oqc_db_list_conflicts(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) conflicts = list_rivals(db, error);

    if (conflicts == NULL || !add_copies(db, conflicts, error) ||
        !add_lot_names(db, conflicts, error) || !add_restores(db, conflicts, error) ||
        !add_dispositions(db, conflicts, error))
        return NULL;
    return g_steal_pointer(&conflicts);
}
