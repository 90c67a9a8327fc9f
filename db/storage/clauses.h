/* Pieces of SQL that define a term once, for the queries and the views alike. */
#pragma once

/* The present name of the station in this column. */
#define OQC_SQL_STATION_NAME(station)                                                              \
    "coalesce((SELECT s.name FROM stations s WHERE s.station = " station                           \
    " ORDER BY s.sequence DESC LIMIT 1), substr(" station ", 1, 8))"

/* The events that end an inspection or change its result. Each has the lot's standing. */
#define OQC_SQL_DECISIONS "'decision', 'stop', 'hold', 'release', 'reject'"
#define OQC_SQL_DECIDES(type) type " IN (" OQC_SQL_DECISIONS ")"

/* The state of a lot comes from the last event that sets one. A note from another station, which
 * may not have seen that event, does not. */
#define OQC_SQL_SETS_STATE(type)                                                                   \
    type " IN ('suspend', 'resume', 'cancel', 'reopen', " OQC_SQL_DECISIONS ")"
#define OQC_SQL_STATE_EVENT(column, lot)                                                           \
    "(SELECT x." column " FROM lot_events x WHERE x.lot = " lot                                    \
    " AND " OQC_SQL_SETS_STATE("x.type") " ORDER BY x.rank DESC, x.id DESC LIMIT 1)"
#define OQC_SQL_LOT_STATE(lot) "coalesce(" OQC_SQL_STATE_EVENT("state", lot) ", 'open')"

/* The disposition in force, given the rank of the event that sets the lot's state. Nothing undoes
 * scrapping. */
#define OQC_SQL_DISPOSITION(column, lot, state_rank)                                               \
    "(SELECT d." column " FROM lot_events d WHERE d.lot = " lot " AND d.type = 'disposition' "     \
    "AND (d.disposition = 'scrap' OR d.rank > " state_rank ") "                                    \
    "ORDER BY d.disposition = 'scrap' DESC, d.rank DESC, d.id DESC LIMIT 1)"

/* Whether a keyed field of the record `t` has this name, in any spelling. */
#define OQC_SQL_NAMED(name) "t.key IN (SELECT key FROM name_keys WHERE name = name_key(" name "))"
#define OQC_SQL_SAME_NAME(a, b) "name_key(" a ") = name_key(" b ")"

/* Stored, so it is not translated. The backup's name follows. */
#define OQC_REASON_RESTORED "restored from "
/* Whether the record `t`, whose link is `c`, was made at this station: in this file, or in one
 * whose place it took in a restore. */
#define OQC_SQL_OWN                                                                                \
    "(NOT c.imported OR t.station IN (WITH RECURSIVE "                                             \
    "restores AS (SELECT station, continues, imported FROM stations JOIN chain USING (key) "       \
    "WHERE reason LIKE '" OQC_REASON_RESTORED "%'), "                                              \
    "former (id) AS (SELECT continues FROM restores WHERE NOT imported UNION "                     \
    "SELECT station FROM restores JOIN former ON continues = id) SELECT id FROM former))"

/* Whether this file sends the record whose link is the row: it made it, or took it over from the
 * file that it replaced. */
#define OQC_SQL_TO_SEND "(NOT imported OR key IN (SELECT key FROM adopted))"

/* Whether anything speaks against the attempt `t`. Format 1 shows it only in the steps. */
#define OQC_SQL_MARKED_1                                                                           \
    "(t.outcome <> 'pass' OR EXISTS (SELECT 1 FROM steps p WHERE p.key = t.key "                   \
    "AND p.detail = 'overruled'))"
#define OQC_SQL_MARKED                                                                             \
    "(t.outcome <> 'pass' OR EXISTS (SELECT 1 FROM suspicions s WHERE s.key = t.key) "             \
    "OR EXISTS (SELECT 1 FROM steps p INDEXED BY steps_overruled WHERE p.key = t.key "             \
    "AND p.detail = 'overruled'))"

/* Whether the attempt `t` counts in this lot. The index by lot holds all that it looks at. */
#define OQC_SQL_COUNTED(lot)                                                                       \
    "(t.lot = " lot " AND t.outcome IN ('pass', 'fail') AND NOT t.retest AND t.key NOT IN "        \
    "(SELECT y.key FROM voids v JOIN attempts y ON y.id = v.attempt WHERE v.lot = " lot "))"
