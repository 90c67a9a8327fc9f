/* Records and figures as JSON. The CSV tables are cut from these objects, so a field has one name
 * and one value in both. What is absent is null. Caller unrefs each result. */
#pragma once

#include "reports/lot/report.h"

#include <json-glib/json-glib.h>

/* The lot, with each class's plan and, if `standing` is not NULL, its count. */
JsonObject *oqc_json_lot(const OqcLotSummary *summary, const OqcLotStanding *standing,
                         gboolean simulated);
/* Adds `released`, `pulled` and `doubts`. */
void oqc_json_set_release(JsonObject *object, const OqcReportRelease *release);
/* The lot, with all else that an audit of the decision needs. */
JsonObject *oqc_json_summary(const OqcReport *report);
/* The attempt at `index` among the lot's records, with its steps, readings and defects. */
JsonObject *oqc_json_attempt(const OqcReport *report, guint index);
/* The file: the summary, the profile and scheme, and every attempt. */
GBytes *oqc_json_report(const OqcReport *report, GError **error);

/* Unit, limits and statistics of one measurement. */
JsonObject *oqc_json_statistics(const OqcStatistics *statistics, const char *unit, double min,
                                double max);

/* These set null for a number that is not finite, and for a negative index. */
void oqc_json_set_number(JsonObject *object, const char *name, double value);
void oqc_json_set_index(JsonObject *object, const char *name, int value);
/* These return the new child, which its parent owns. */
JsonObject *oqc_json_add_object(JsonObject *parent, const char *name);
JsonArray *oqc_json_add_array(JsonObject *parent, const char *name);
JsonObject *oqc_json_append_object(JsonArray *parent);
/* Sets an array of the texts, which end with NULL. */
void oqc_json_set_texts(JsonObject *object, const char *name, const char *const *texts);
