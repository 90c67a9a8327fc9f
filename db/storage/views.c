/* The views for people who query the records. docs/reference/schema.md promises that their columns
 * stay. The server uses them too, so they keep to SQL that PostgreSQL also reads. */
#include "db/storage/clauses.h"
#include "db/storage/lot-clauses.h"
#include "db/storage/schema.h"

// clang-format off
#define UTC(time) "strftime('%Y-%m-%dT%H:%M:%SZ', " time " / 1000000, 'unixepoch')"

#define ATTEMPT_COLUMNS \
    "a.attempt_id, a.lot_id, a.lot, a.product, a.position, a.serial, a.time, a.counted"

#define READINGS(table, signature) \
    "SELECT " ATTEMPT_COLUMNS ", r.name, r.value, r.unit, r.minimum, r.maximum, r.result, " \
    signature " AS signature, coalesce(r.instrument, a.meter) AS instrument, " \
    "iif(r.instrument IS NULL, a.calibration_due, NULL) AS calibration_due " \
    "FROM v_attempts a JOIN " table " r ON r.key = a.key"

/* A column of the lot `l`, or of its last correction `m`. */
#define TERM(column) "iif(m.key IS NULL, l." column ", m." column ") AS " column
#define CORRECTED_LOTS "lots l LEFT JOIN corrections m ON m.key = " OQC_SQL_CORRECTION("l.id")

#define LOT_CLASSES(of, key, condition) \
    "SELECT l.id AS lot_id, l.name AS lot, " TERM("product") ", " \
    "c.name AS class, c.aql, c.letter, c.sampling, c.severity, c.why, g.stage, " \
    "coalesce(r.n, g.n) AS n, nullif(g.ac, -1) AS ac, g.re, r.inspected, r.count, r.result " \
    "FROM " CORRECTED_LOTS " JOIN " of "_classes c ON c.key = " key " " \
    "LEFT JOIN lot_events e ON e.key = " OQC_SQL_STATE_EVENT("key", "l.id") \
    " AND " OQC_SQL_DECIDES("e.type") " " \
    "LEFT JOIN standings r ON r.key = e.key AND r.name = c.name " \
    "LEFT JOIN " of "_stages g ON g.key = c.key AND g.class = c.name " \
    "AND g.stage = coalesce(r.stage, 1) WHERE " condition

#define AUDIT(columns, from) \
    "SELECT t.id, t.rank, t.time, t.station, t.actor, " columns " FROM " from

const char *const oqc_schema_views[] = {
    "CREATE VIEW v_lots AS SELECT l.id AS lot_id, l.name AS lot, " TERM("product") ", "
    TERM("size") ", " TERM("customer") ", l.order_number, l.date_code, l.notes, " TERM("bus") ", "
    TERM("supply") ", " TERM("product_revision") ", " TERM("plan_revision") ", "
    "l.resubmits, " OQC_SQL_STATION_NAME("l.station") " AS station, "
    "l.actor AS opened_by, " UTC("l.time") " AS opened, coalesce(e.state, 'open') AS state, "
    "iif(" OQC_SQL_DECIDES("e.type") ", " UTC("e.time") ", NULL) AS decided, "
    "iif(" OQC_SQL_DECIDES("e.type") ", e.units, "
    "(SELECT count(*) FROM attempts t WHERE " OQC_SQL_COUNTED("l.id") ")) AS units, "
    "iif(" OQC_SQL_DECIDES("e.type") ", e.failed, (SELECT count(*) FROM attempts t WHERE "
    OQC_SQL_COUNTED("l.id") " AND t.outcome = 'fail')) AS failed, "
    "iif(e.state = 'rejected', " OQC_SQL_DISPOSITION("disposition", "l.id", "e.rank") ", NULL) "
    "AS disposition, "
    "(SELECT simulated FROM stations LIMIT 1) AS simulated, l.rank, l.key "
    "FROM " CORRECTED_LOTS " LEFT JOIN lot_events e ON e.key = " OQC_SQL_STATE_EVENT("key", "l.id"),

    "CREATE VIEW v_lot_classes AS " LOT_CLASSES("lot", "l.key", "m.key IS NULL")
    " UNION ALL " LOT_CLASSES("correction", "m.key", "m.key IS NOT NULL"),

    "CREATE VIEW v_attempts AS SELECT t.id AS attempt_id, t.lot AS lot_id, l.name AS lot, "
    "coalesce(t.product, l.product) AS product, t.purpose, t.position, t.serial, t.pocket, "
    "t.outcome, t.retest, coalesce(" OQC_SQL_COUNTED("t.lot") ", FALSE) AS counted, "
    "(SELECT v.reason FROM voids v WHERE v.attempt = t.id ORDER BY v.rank, v.id LIMIT 1) "
    "AS void_reason, t.error, "
    UTC("t.time") " AS time, t.duration / 1e6 AS seconds, t.actor AS operator, "
    OQC_SQL_STATION_NAME("t.station") " AS station, t.fixture, t.meter, t.meter_asset, "
    UTC("t.calibration_due") " AS calibration_due, t.rank, t.key, t.scan "
    "FROM attempts t LEFT JOIN lots l ON l.id = t.lot",

    "CREATE VIEW v_steps AS SELECT " ATTEMPT_COLUMNS ", p.name, p.result, p.detail "
    "FROM v_attempts a JOIN steps p ON p.key = a.key",

    "CREATE VIEW v_readings AS " READINGS("readings", "0")
    " UNION ALL " READINGS("signature_readings", "1"),

    "CREATE VIEW v_defects AS SELECT " ATTEMPT_COLUMNS ", d.code, d.class, d.step, "
    "nullif(d.glass_row, -1) AS glass_row, nullif(d.glass_column, -1) AS glass_column, "
    "nullif(d.length, 0) AS length, nullif(d.width, 0) AS width, d.note "
    "FROM v_attempts a JOIN defects d ON d.key = a.key",

    "CREATE VIEW v_suspicions AS SELECT " ATTEMPT_COLUMNS ", s.kind, s.code, s.step, "
    "nullif(s.glass_row, -1) AS glass_row, nullif(s.glass_column, -1) AS glass_column, s.note "
    "FROM v_attempts a JOIN suspicions s ON s.key = a.key",

    "CREATE VIEW v_photos AS SELECT " ATTEMPT_COLUMNS ", p.code, p.step, "
    "nullif(p.glass_row, -1) AS glass_row, nullif(p.glass_column, -1) AS glass_column, p.jpeg "
    "FROM v_attempts a JOIN photos p ON p.key = a.key",

    "CREATE VIEW v_audit AS SELECT u.id, " UTC("u.time") " AS time, "
    OQC_SQL_STATION_NAME("u.station") " AS station, u.actor, u.action, u.subject, "
    "nullif(trim(u.detail), '') AS detail, u.reason, u.time AS microseconds, u.rank FROM ("
    AUDIT("iif(t.continues IS NULL, 'station', 'station-renew') AS action, t.name AS subject, "
          "t.station AS detail, t.reason", "stations t")
    " UNION ALL "
    AUDIT("'person', t.name, t.changes, t.reason", "people t")
    " UNION ALL "
    AUDIT("t.subject || '-revision', t.product, '#' || t.number || ' ' || coalesce(t.customer, '')"
          " || iif(t.text IS NULL, ' withdrawn', ''), t.reason", "revisions t")
    " UNION ALL "
    AUDIT("'lot-open', t.name, t.product || ' × ' || t.size, NULL", "lots t")
    " UNION ALL "
    AUDIT("'lot-' || t.type, t.lot_name, coalesce(t.disposition, "
          "iif(t.type IN ('decision', 'stop'), t.state, NULL), "
          "t.temperature || ' °C ' || t.humidity || ' %', t.stress_code || ' ' || "
          "coalesce(t.stress_result, '' || " UTC("t.stress_at") ", ''), '') || ' ' || coalesce(t.detail, ''), "
          "t.reason", "lot_events t")
    " UNION ALL "
    AUDIT("'void', coalesce(l.name, a.product), "
          "'#' || a.position || ' ' || coalesce(a.serial || ' ', '') || a.outcome, t.reason",
          "voids t LEFT JOIN attempts a ON a.id = t.attempt LEFT JOIN lots l ON l.id = t.lot")
    " UNION ALL "
    AUDIT("t.action, coalesce(t.product, t.subject), coalesce(t.customer || ' ', '') || "
          "iif(t.product IS NULL, '', coalesce(t.subject || ' ', '')) || "
          "coalesce(t.value || ' ', '') || coalesce('until ' || " UTC("t.until") ", ''), t.reason",
          "acts t")
    ") u",

    NULL,
};
// clang-format on
