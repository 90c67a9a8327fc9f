#include "reports/lot/json.h"

#include "reports/common/file.h"
#include "reports/common/json-text.h"
#include "reports/common/labels.h"
#include "reports/lot/not-done.h"

#include <math.h>
#include <string.h>

/* Raised when a member changes its meaning or goes; new members do not raise it. */
#define FORMAT_VERSION 1

#define set_text json_object_set_string_member /* gives null for NULL */
#define set_integer json_object_set_int_member
#define set_flag json_object_set_boolean_member

void oqc_json_set_number(JsonObject *object, const char *name, double value)
{
    if (isfinite(value))
        json_object_set_double_member(object, name, value);
    else
        json_object_set_null_member(object, name);
}

void oqc_json_set_index(JsonObject *object, const char *name, int value)
{
    if (value >= 0)
        set_integer(object, name, value);
    else
        json_object_set_null_member(object, name);
}

static void set_time(JsonObject *object, const char *name, gint64 time)
{
    g_autofree char *text = oqc_file_timestamp(time);

    set_text(object, name, text);
}

static void set_calibration(JsonObject *object, gint64 end)
{
    g_autofree char *last_day = end != 0 ? oqc_label_due_date(end) : NULL;

    set_text(object, "calibration_due", last_day);
}

JsonObject *oqc_json_add_object(JsonObject *parent, const char *name)
{
    JsonObject *child = json_object_new();

    json_object_set_object_member(parent, name, child);
    return child;
}

JsonArray *oqc_json_add_array(JsonObject *parent, const char *name)
{
    JsonArray *child = json_array_new();

    json_object_set_array_member(parent, name, child);
    return child;
}

void oqc_json_set_texts(JsonObject *object, const char *name, const char *const *texts)
{
    JsonArray *array = oqc_json_add_array(object, name);

    for (; *texts != NULL; texts++)
        json_array_add_string_element(array, *texts);
}

JsonObject *oqc_json_append_object(JsonArray *parent)
{
    JsonObject *child = json_object_new();

    json_array_add_object_element(parent, child);
    return child;
}

static void add_class(JsonObject *classes, const OqcLot *lot, const OqcLotClass *class,
                      const OqcClassStanding *standing, gboolean held)
{
    JsonObject *object = oqc_json_add_object(classes, class->name);

    oqc_json_set_number(object, "aql", class->aql);
    set_text(object, "letter", class->letter);
    set_text(object, "sampling", class->sampling);
    set_text(object, "severity", class->severity);
    if (standing != NULL) {
        set_integer(object, "n", standing->n);
        oqc_json_set_index(object, "ac", standing->ac);
        set_integer(object, "re", standing->re);
        set_integer(object, "inspected", standing->inspected);
        set_integer(object, "count", standing->count);
        set_text(object, "result", oqc_lot_state_code(held ? OQC_LOT_HELD : standing->result));
        set_integer(object, "stage", standing->stage);
    }
    set_text(object, "why", class->why);

    JsonArray *stages = oqc_json_add_array(object, "stages");
    for (guint i = 0; i < lot->n_stages; i++) {
        if (!g_str_equal(lot->stages[i].class_name, class->name))
            continue;
        JsonObject *stage = oqc_json_append_object(stages);

        set_integer(stage, "n", lot->stages[i].n);
        oqc_json_set_index(stage, "ac", lot->stages[i].ac);
        set_integer(stage, "re", lot->stages[i].re);
    }
}

static void set_outcome(JsonObject *object, const OqcLotSummary *summary)
{
    static const OqcLotEvent none;
    const OqcLotEvent *decision = summary->decision != NULL ? summary->decision : &none;
    const OqcLotEvent *disposition = summary->disposition != NULL ? summary->disposition : &none;

    set_time(object, "opened", summary->lot->record.time);
    set_text(object, "opened_by", summary->lot->record.actor);
    set_time(object, "decided", decision->record.time);
    set_text(object, "decided_by", decision->record.actor);
    set_flag(object, "stopped_early", decision->type == OQC_EVENT_STOP);
    set_text(object, "disposition", disposition->disposition);
    set_text(object, "disposition_reason", disposition->reason);
    set_text(object, "concession_reference", disposition->detail);
    set_text(object, "release_reason",
             decision->type == OQC_EVENT_RELEASE ? decision->reason : NULL);
}

JsonObject *oqc_json_lot(const OqcLotSummary *summary, const OqcLotStanding *standing,
                         gboolean simulated)
{
    const OqcLot *lot = summary->lot;
    JsonObject *object = json_object_new();

    set_text(object, "lot", lot->name);
    set_text(object, "records", simulated ? "simulated" : "production");
    set_text(object, "product", lot->product);
    set_integer(object, "size", lot->size);
    set_text(object, "state", oqc_lot_state_code(summary->state));
    set_integer(object, "units", summary->units);
    set_integer(object, "failed", summary->failed);
    set_text(object, "level", lot->level);

    JsonObject *classes = oqc_json_add_object(object, "classes");
    for (guint i = 0; i < lot->n_classes; i++)
        add_class(classes, lot, &lot->classes[i],
                  standing != NULL ? oqc_report_find_class(standing, lot->classes[i].name) : NULL,
                  summary->state == OQC_LOT_HELD);
    set_text(object, "customer", lot->customer);
    set_text(object, "order", lot->order);
    set_text(object, "date_code", lot->date_code);
    set_text(object, "notes", lot->notes);
    set_text(object, "bus", lot->bus);
    set_text(object, "supply", lot->supply);
    set_integer(object, "product_revision", lot->product_revision);
    set_integer(object, "plan_revision", lot->plan_revision);
    set_outcome(object, summary);
    set_text(object, "station", lot->record.station_name);
    set_text(object, "station_id", lot->record.station);
    set_text(object, "lot_id", lot->record.id);
    set_text(object, "resubmits_id", lot->resubmits);
    return object;
}

void oqc_json_set_release(JsonObject *object, const OqcReportRelease *release)
{
    set_integer(object, "released", release->released);
    set_integer(object, "pulled", release->pulled);

    JsonArray *doubts = oqc_json_add_array(object, "doubts");
    for (guint i = 0; i < release->doubts->len; i++) {
        const OqcDoubt *doubt = &g_array_index(release->doubts, OqcDoubt, i);
        JsonObject *each = oqc_json_append_object(doubts);
        g_autofree char *text = oqc_doubt_describe(doubt);

        set_text(each, "kind", oqc_doubt_code(doubt->kind));
        oqc_json_set_index(each, "position", doubt->unit != NULL ? doubt->position : -1);
        set_text(each, "serial", doubt->serial);
        set_text(each, "defect", doubt->defect);
        set_text(each, "class", doubt->class_name);
        set_text(each, "text", text);
    }
}

static void set_not_done(JsonObject *object, const OqcReport *report)
{
    g_autoptr(GArray) items = oqc_not_done_list(report);
    JsonArray *array = oqc_json_add_array(object, "not_done");

    for (guint i = 0; i < items->len; i++) {
        const OqcNotDone *item = &g_array_index(items, OqcNotDone, i);
        JsonObject *each = oqc_json_append_object(array);

        set_text(each, "kind", item->kind);
        set_text(each, "subject", item->subject);
        set_text(each, "text", item->text);
    }
}

JsonObject *oqc_json_statistics(const OqcStatistics *statistics, const char *unit, double min,
                                double max)
{
    JsonObject *object = json_object_new();

    set_text(object, "unit", unit);
    oqc_json_set_number(object, "min", min);
    oqc_json_set_number(object, "max", max);
    set_integer(object, "count", statistics->count);
    set_integer(object, "outside", statistics->outside);
    oqc_json_set_number(object, "least", statistics->least);
    oqc_json_set_number(object, "mean", statistics->mean);
    oqc_json_set_number(object, "greatest", statistics->greatest);
    oqc_json_set_number(object, "deviation", statistics->deviation);
    oqc_json_set_number(object, "cpk", statistics->cpk);
    oqc_json_set_number(object, "ppk", statistics->ppk);
    return object;
}

static void set_figures(JsonObject *object, const OqcReport *report)
{
    JsonObject *attempts = oqc_json_add_object(object, "attempt_counts");
    JsonObject *checks = oqc_json_add_object(object, "checks");
    JsonObject *statistics = oqc_json_add_object(object, "statistics");

    for (int outcome = OQC_OUTCOME_PASS; outcome >= 0; outcome--)
        set_integer(attempts, oqc_outcome_code(outcome), report->outcomes[outcome]);
    set_integer(attempts, "voided", report->voided);
    set_integer(attempts, "retests", report->retests);
    for (guint i = 0; i < report->checks->len; i++) {
        const OqcReportCheck *check = &g_array_index(report->checks, OqcReportCheck, i);
        JsonObject *results = oqc_json_add_object(checks, check->name);

        for (int result = OQC_STEP_PASSED; result >= 0; result--)
            if (check->units[result] > 0)
                set_integer(results, oqc_step_result_code(result), check->units[result]);
    }
    for (guint i = 0; i < report->measurements->len; i++) {
        const OqcReportMeasurement *each =
            &g_array_index(report->measurements, OqcReportMeasurement, i);
        JsonObject *figures =
            oqc_json_statistics(&each->statistics, each->unit, each->min, each->max);

        set_integer(figures, "overloads", each->overloads);
        json_object_set_object_member(statistics, each->name, figures);
    }
}

static void set_people_and_instruments(JsonObject *object, const OqcReport *report)
{
    JsonArray *inspectors = oqc_json_add_array(object, "inspectors");
    JsonArray *instruments = oqc_json_add_array(object, "instruments");

    for (guint i = 0; i < report->inspectors->len; i++)
        json_array_add_string_element(inspectors, report->inspectors->pdata[i]);
    for (guint i = 0; i < report->instruments->len; i++) {
        const OqcReportInstrument *each =
            &g_array_index(report->instruments, OqcReportInstrument, i);
        JsonObject *instrument = oqc_json_append_object(instruments);

        set_text(instrument, "kind", each->kind);
        set_text(instrument, "identity", each->identity);
        set_text(instrument, "asset", each->asset);
        set_calibration(instrument, each->calibration_end);
        set_flag(instrument, "overdue", each->overdue);
    }
}

static void add_event(JsonArray *events, const OqcLotEvent *event)
{
    JsonObject *object = oqc_json_append_object(events);

    set_text(object, "type", oqc_lot_event_code(event->type));
    set_time(object, "time", event->record.time);
    set_text(object, "by", event->record.actor);
    set_text(object, "state", oqc_lot_state_code(event->standing.state));
    set_text(object, "disposition", event->disposition);
    set_text(object, "reason", event->reason);
    set_text(object, "detail", event->detail);
    if (event->stress.test != NULL) {
        set_text(object, "test", event->stress.code);
        set_time(object, "at", event->stress.at);
        set_text(object, "result", event->stress.result);
    }
    if (event->type == OQC_EVENT_ROOM_CHECK) {
        oqc_json_set_number(object, "temperature", event->temperature);
        oqc_json_set_number(object, "humidity", event->humidity);
    }
}

/* With these, the count of each class can be worked out again from the summary alone. */
static void add_findings(JsonArray *findings, const OqcReport *report, const OqcAttempt *attempt)
{
    for (guint i = 0; attempt->counted && i < attempt->n_defects; i++) {
        const OqcDefect *defect = &attempt->defects[i];
        JsonObject *object = oqc_json_append_object(findings);

        set_integer(object, "position", attempt->position);
        set_text(object, "serial", attempt->serial);
        set_text(object, "defect", defect->code);
        set_text(object, "class", defect->class_name);
        set_flag(object, "in_class_sample", oqc_report_in_sample(report, attempt, defect));
    }
}

static void set_reliability(JsonObject *parent, const OqcReport *report)
{
    g_autoptr(GPtrArray) cited = oqc_report_list_cited_tests(report);

    set_integer(parent, "stressed", report->release.stressed);

    JsonArray *tests = oqc_json_add_array(parent, "reliability");
    for (guint i = 0; i < cited->len; i++) {
        const OqcLotEvent *event = cited->pdata[i];
        JsonObject *object = oqc_json_append_object(tests);

        set_text(object, "test", event->stress.code);
        set_text(object, "result", event->stress.result != NULL ? event->stress.result : "running");
        set_text(object, "lot", event->lot_name);
        set_time(object, "time", event->record.time);
        set_text(object, "test_id", event->stress.test);
    }
}

JsonObject *oqc_json_summary(const OqcReport *report)
{
    const OqcLotRecords *recorded = report->recorded;
    JsonObject *object = oqc_json_lot(recorded->summary, &report->standing, recorded->simulated);

    set_text(object, "resubmits", recorded->resubmits_name);
    set_text(object, "standard", report->standard.title);
    set_text(object, "edition", report->standard.citation);
    set_text(object, "counting", report->counts_defects ? "defects" : "defectives");
    set_text(object, "switching_basis", report->lot->basis);
    set_integer(object, "seed", report->lot->seed);
    set_text(object, "hash", recorded->hash);
    set_time(object, "reported", report->time);
    set_text(object, "software", "OQC Station " OQC_VERSION);
    set_integer(object, "format", FORMAT_VERSION);
    oqc_json_set_release(object, &report->release);
    if (report->sort.ordered > 0) {
        JsonObject *sort = oqc_json_add_object(object, "sort");

        set_integer(sort, "ordered", report->sort.ordered);
        set_integer(sort, "unsorted", report->sort.unsorted);
    }
    set_not_done(object, report);
    set_reliability(object, report);

    JsonArray *findings = oqc_json_add_array(object, "findings");
    for (guint i = 0; i < recorded->attempts->len; i++)
        add_findings(findings, report, recorded->attempts->pdata[i]);
    set_people_and_instruments(object, report);
    set_figures(object, report);

    JsonArray *events = oqc_json_add_array(object, "events");
    for (guint i = 0; i < recorded->events->len; i++)
        add_event(events, recorded->events->pdata[i]);
    return object;
}

static void add_readings(JsonArray *array, const OqcAttempt *attempt, const OqcReading *readings,
                         guint count)
{
    for (guint i = 0; i < count; i++) {
        const OqcReading *reading = &readings[i];
        JsonObject *object = oqc_json_append_object(array);

        set_text(object, "measurement", reading->name);
        oqc_json_set_number(object, "value", reading->value);
        set_text(object, "unit", reading->unit);
        oqc_json_set_number(object, "min", reading->min);
        oqc_json_set_number(object, "max", reading->max);
        set_text(object, "result", oqc_step_result_code(reading->result));
        set_flag(object, "overload", oqc_report_is_overload(reading));
        set_text(object, "instrument",
                 reading->instrument != NULL ? reading->instrument : attempt->meter);
        set_calibration(object, reading->instrument != NULL ? 0 : attempt->calibration_due);
    }
}

static void add_defect(JsonArray *defects, const OqcDefect *defect, gboolean in_sample)
{
    JsonObject *object = oqc_json_append_object(defects);

    set_text(object, "defect", defect->code);
    set_text(object, "name", oqc_label(OQC_LABEL_DEFECT, defect->code));
    set_text(object, "class", defect->class_name);
    set_flag(object, "in_class_sample", in_sample);
    set_text(object, "step", defect->step);
    oqc_json_set_index(object, "row", defect->row);
    oqc_json_set_index(object, "column", defect->column);
    oqc_json_set_number(object, "length_m", defect->length > 0 ? defect->length : NAN);
    oqc_json_set_number(object, "width_m", defect->width > 0 ? defect->width : NAN);
    set_text(object, "note", defect->note);
}

static void set_evidence(JsonObject *object, const OqcReport *report, const OqcAttempt *attempt)
{
    JsonArray *defects = oqc_json_add_array(object, "defects");
    JsonArray *steps = oqc_json_add_array(object, "steps");

    for (guint i = 0; i < attempt->n_defects; i++)
        add_defect(defects, &attempt->defects[i],
                   oqc_report_in_sample(report, attempt, &attempt->defects[i]));
    for (guint i = 0; i < attempt->n_steps; i++) {
        JsonObject *step = oqc_json_append_object(steps);

        set_text(step, "step", attempt->steps[i].name);
        set_text(step, "result", oqc_step_result_code(attempt->steps[i].result));
        set_text(step, "detail", attempt->steps[i].detail);
    }
    add_readings(oqc_json_add_array(object, "readings"), attempt, attempt->readings,
                 attempt->n_readings);
    add_readings(oqc_json_add_array(object, "signature"), attempt, attempt->signature,
                 attempt->n_signature);
}

JsonObject *oqc_json_attempt(const OqcReport *report, guint index)
{
    static const OqcVoid none;
    const OqcAttempt *attempt = report->recorded->attempts->pdata[index];
    const OqcVoid *voided = attempt->voided != NULL ? attempt->voided : &none;
    JsonObject *object = json_object_new();

    set_integer(object, "attempt", index + 1);
    set_integer(object, "position", attempt->position);
    set_text(object, "serial", attempt->serial);
    set_text(object, "scan", attempt->scan);
    set_text(object, "pocket", attempt->pocket);
    set_text(object, "verdict", oqc_outcome_code(attempt->outcome));
    set_flag(object, "counted", attempt->counted);
    set_flag(object, "retest", attempt->retest);
    set_text(object, "error", attempt->error);
    set_time(object, "time", attempt->record.time);
    oqc_json_set_number(object, "duration_s", (double)attempt->duration / G_USEC_PER_SEC);
    set_text(object, "operator", attempt->record.actor);
    set_text(object, "fixture", attempt->fixture);
    set_text(object, "meter", attempt->meter);
    set_text(object, "meter_asset", attempt->meter_asset);
    set_time(object, "voided", voided->record.time);
    set_text(object, "voided_by", voided->record.actor);
    set_text(object, "void_reason", voided->reason);
    set_text(object, "attempt_id", attempt->record.id);
    set_text(object, "doubts", oqc_report_get_doubts(report, attempt));
    set_flag(object, "pulled",
             oqc_report_get_doubts(report, attempt) != NULL ||
                 (attempt->counted && attempt->outcome == OQC_OUTCOME_FAIL));
    set_evidence(object, report, attempt);
    return object;
}

/* Takes the object. */
static void append_text(GString *text, JsonObject *object, gboolean indented)
{
    g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);

    json_node_take_object(node, object);
    oqc_json_text_append(text, node, indented);
}

/* The attempts are appended one to a line: a tree of them all would take many times the memory. */
GBytes *oqc_json_report(const OqcReport *report, GError **error)
{
    JsonObject *summary = oqc_json_summary(report);
    GString *text = g_string_new(NULL);

    set_text(summary, "profile", report->lot->profile);
    set_text(summary, "scheme", report->lot->scheme);
    append_text(text, summary, TRUE);
    g_string_truncate(text, text->len - strlen("\n}"));
    g_string_append(text, ",\n  \"attempts\": [");
    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        g_string_append(text, i > 0 ? ",\n    " : "\n    ");
        append_text(text, oqc_json_attempt(report, i), FALSE);
    }
    g_string_append(text, "\n  ]\n}\n");
    return g_string_free_to_bytes(text);
}
