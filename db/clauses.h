/* Pieces of SQL that define a term once, for the queries and the views alike. */
#pragma once

/* The present name of the station in this column. */
#define OQC_SQL_STATION_NAME(station)                                                              \
    "coalesce((SELECT s.name FROM stations s WHERE s.station = " station                           \
    " ORDER BY s.sequence DESC LIMIT 1), substr(" station ", 1, 8))"

/* The state of a lot comes from the last event that sets one. A note from another station, which
 * may not have seen that event, does not. */
#define OQC_SQL_SETS_STATE(type)                                                                   \
    type " IN ('suspend', 'resume', 'decision', 'cancel', 'stop', 'reopen')"
#define OQC_SQL_STATE_EVENT(column, lot)                                                           \
    "(SELECT x." column " FROM lot_events x WHERE x.lot = " lot                                    \
    " AND " OQC_SQL_SETS_STATE("x.type") " ORDER BY x.rank DESC, x.id DESC LIMIT 1)"
#define OQC_SQL_LOT_STATE(lot) "coalesce(" OQC_SQL_STATE_EVENT("state", lot) ", 'open')"

/* Whether the attempt `t` counts in this lot. The index by lot holds all that it looks at. */
#define OQC_SQL_COUNTED(lot)                                                                       \
    "(t.lot = " lot " AND t.outcome IN ('pass', 'fail') AND NOT t.retest AND t.key NOT IN "        \
    "(SELECT y.key FROM voids v JOIN attempts y ON y.id = v.attempt WHERE v.lot = " lot "))"
