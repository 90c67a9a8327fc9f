/* Reliability tests as JSON and CSV. */
#include "reports/common/csv.h"
#include "reports/common/file.h"
#include "reports/lot/json.h"
#include "reports/reliability/stress-report.h"

#include <math.h>
#include <string.h>

#define COLUMNS                                                                                    \
    "lot,product,test,conditions,result,chamber_in,chamber_out,position,serial,verdict_before,"    \
    "verdict_after,defects,read_before,read_after,measurement,unit,min,max,before,after,drift,"    \
    "drift_percent,result_before,result_after,test_id,records"

static gint64 time_of_step(const OqcLotEvent *step)
{
    return step != NULL ? step->stress.at : 0;
}

static gint64 time_of_attempt(const OqcAttempt *attempt)
{
    return attempt != NULL ? attempt->record.time : 0;
}

static double value_of(const OqcReading *reading)
{
    return reading != NULL ? reading->value : NAN;
}

/* Joined by "+". Caller frees. */
static char *list_defects(const OqcStressedUnit *unit)
{
    const OqcAttempt *attempt = unit->unfit != NULL ? unit->before : unit->after;
    const OqcLotEvent *finding = unit->unfit != NULL ? unit->unfit : unit->failure;
    GString *codes = g_string_new(NULL);

    for (guint i = 0; attempt != NULL && i < attempt->n_defects; i++)
        g_string_append_printf(codes, "%s%s", i > 0 ? "+" : "", attempt->defects[i].code);
    if (codes->len == 0 && finding != NULL)
        g_string_append(codes, finding->detail);
    return g_string_free(codes, FALSE);
}

static void set_time(JsonObject *object, const char *name, gint64 time)
{
    g_autofree char *text = oqc_file_timestamp(time);

    json_object_set_string_member(object, name, text);
}

static void describe_unit(JsonObject *object, const OqcStressedUnit *unit)
{
    g_autoptr(GArray) drifts = oqc_drift_list(unit);
    g_autofree char *defects = list_defects(unit);

    json_object_set_int_member(object, "position", unit->position);
    json_object_set_string_member(object, "serial", unit->serial);
    json_object_set_string_member(object, "verdict_before",
                                  oqc_stress_verdict_code(unit->before, unit->unfit));
    json_object_set_string_member(object, "verdict_after",
                                  oqc_stress_verdict_code(unit->after, unit->failure));
    json_object_set_string_member(object, "defects", defects);

    JsonArray *readings = oqc_json_add_array(object, "readings");
    for (guint i = 0; i < drifts->len; i++) {
        const OqcDrift *drift = &g_array_index(drifts, OqcDrift, i);
        JsonObject *reading = oqc_json_append_object(readings);

        json_object_set_string_member(reading, "measurement", drift->known->name);
        json_object_set_string_member(reading, "unit", drift->known->unit);
        oqc_json_set_number(reading, "before", value_of(drift->before));
        oqc_json_set_number(reading, "after", value_of(drift->after));
        oqc_json_set_number(reading, "drift", drift->change);
        oqc_json_set_number(reading, "drift_percent", 100 * drift->share);
    }
}

JsonObject *oqc_stress_test_to_json(const OqcStressTest *test)
{
    const OqcLotEvent *start = test->start;
    JsonObject *object = json_object_new();

    json_object_set_string_member(object, "lot", start->lot_name);
    json_object_set_string_member(object, "product", start->product);
    json_object_set_string_member(object, "test", start->stress.code);
    json_object_set_string_member(object, "conditions", start->detail);
    json_object_set_string_member(object, "stage", oqc_stress_stage_code(test->stage));
    json_object_set_string_member(object, "result", test->result);
    set_time(object, "started", start->record.time);
    set_time(object, "chamber_in", time_of_step(test->in));
    set_time(object, "chamber_out", time_of_step(test->out));
    set_time(object, "until", test->until);
    json_object_set_string_member(object, "test_id", start->stress.test);

    JsonArray *units = oqc_json_add_array(object, "units");
    for (guint i = 0; i < test->units->len; i++)
        describe_unit(oqc_json_append_object(units),
                      &g_array_index(test->units, OqcStressedUnit, i));
    return object;
}

static void add_test_cells(OqcCsv *csv, const OqcStressTest *test)
{
    oqc_csv_text(csv, test->start->lot_name);
    oqc_csv_text(csv, test->start->product);
    oqc_csv_text(csv, test->start->stress.code);
    oqc_csv_text(csv, test->start->detail);
    oqc_csv_text(csv, test->result != NULL ? test->result : "running");
    oqc_csv_time(csv, time_of_step(test->in));
    oqc_csv_time(csv, time_of_step(test->out));
}

static void add_unit_cells(OqcCsv *csv, const OqcStressedUnit *unit)
{
    g_autofree char *defects = list_defects(unit);

    oqc_csv_integer(csv, unit->position);
    oqc_csv_text(csv, unit->serial);
    oqc_csv_text(csv, oqc_stress_verdict_code(unit->before, unit->unfit));
    oqc_csv_text(csv, oqc_stress_verdict_code(unit->after, unit->failure));
    oqc_csv_text(csv, defects);
    oqc_csv_time(csv, time_of_attempt(unit->before));
    oqc_csv_time(csv, time_of_attempt(unit->after));
}

static void add_drift_cells(OqcCsv *csv, const OqcDrift *drift)
{
    const OqcReading *const both[] = {drift->before, drift->after};

    oqc_csv_text(csv, drift->known->name);
    oqc_csv_text(csv, drift->known->unit);
    oqc_csv_number(csv, drift->known->min);
    oqc_csv_number(csv, drift->known->max);
    oqc_csv_number(csv, value_of(drift->before));
    oqc_csv_number(csv, value_of(drift->after));
    oqc_csv_number(csv, drift->change);
    oqc_csv_number(csv, 100 * drift->share);
    for (guint i = 0; i < G_N_ELEMENTS(both); i++)
        oqc_csv_text(csv, both[i] != NULL ? oqc_step_result_code(both[i]->result) : NULL);
}

/* A unit with no readings has a line all the same. */
static void add_rows(OqcCsv *csv, const OqcStressReport *report, const OqcStressTest *test,
                     const OqcStressedUnit *unit)
{
    const OqcDrift none = {&(OqcReading){.min = NAN, .max = NAN}, .change = NAN, .share = NAN};
    g_autoptr(GArray) drifts = oqc_drift_list(unit);

    for (guint i = 0; i < MAX(drifts->len, 1); i++) {
        add_test_cells(csv, test);
        add_unit_cells(csv, unit);
        add_drift_cells(csv, drifts->len > 0 ? &g_array_index(drifts, OqcDrift, i) : &none);
        oqc_csv_text(csv, test->start->stress.test);
        oqc_csv_text(csv, report->simulated ? "simulated" : "production");
        oqc_csv_end_row(csv);
    }
}

GBytes *oqc_stress_report_to_csv(const OqcStressReport *report)
{
    g_autoptr(OqcCsv) csv = oqc_csv_new(COLUMNS);

    for (guint i = 0; i < report->tests->len; i++) {
        const OqcStressTest *test = report->tests->pdata[i];

        for (guint k = 0; k < test->units->len; k++)
            add_rows(csv, report, test, &g_array_index(test->units, OqcStressedUnit, k));
    }
    return g_bytes_new(oqc_csv_get_text(csv), strlen(oqc_csv_get_text(csv)));
}
