#include "reports/lot/report.h"

#include "db/records/stress.h"

#include <math.h>

/* The element with this name, added if it is new. Each of these types starts with its name. */
static gpointer find_or_add(GArray *array, const char *name)
{
    const guint size = g_array_get_element_size(array);

    for (guint i = 0;; i++) {
        if (i == array->len)
            g_array_set_size(array, i + 1);

        const char **element = (const char **)(array->data + (gsize)i * size);
        if (*element == NULL)
            *element = name;
        if (g_str_equal(*element, name))
            return element;
    }
}

static void add_instrument(OqcReport *report, OqcReportInstrument instrument)
{
    if (instrument.identity == NULL)
        return;
    for (guint i = 0; i < report->instruments->len; i++) {
        OqcReportInstrument *known = &g_array_index(report->instruments, OqcReportInstrument, i);

        if (g_str_equal(known->identity, instrument.identity) &&
            g_strcmp0(known->asset, instrument.asset) == 0 &&
            known->calibration_end == instrument.calibration_end) {
            known->overdue |= instrument.overdue;
            return;
        }
    }
    g_array_append_val(report->instruments, instrument);
}

static void add_reading(OqcReport *report, const OqcReading *reading)
{
    OqcReportMeasurement *measurement = find_or_add(report->measurements, reading->name);

    if (measurement->values == NULL)
        measurement->values = g_array_new(FALSE, FALSE, sizeof(double));
    measurement->unit = reading->unit;
    measurement->min = reading->min;
    measurement->max = reading->max;
    if (isfinite(reading->value))
        g_array_append_val(measurement->values, reading->value);
    else
        measurement->overloads++;
    add_instrument(report, (OqcReportInstrument){"other", reading->instrument});
}

static void add_counted(OqcReport *report, const OqcAttempt *attempt)
{
    const char *inspector = attempt->record.actor;
    const gint64 due = attempt->calibration_due;

    add_instrument(report, (OqcReportInstrument){"meter", attempt->meter, attempt->meter_asset, due,
                                                 due != 0 && attempt->record.time >= due});
    add_instrument(report, (OqcReportInstrument){"fixture", attempt->fixture});
    add_instrument(report, (OqcReportInstrument){"camera", attempt->camera});
    for (guint i = 0; i < attempt->n_readings; i++)
        add_reading(report, &attempt->readings[i]);
    for (guint i = 0; i < attempt->n_steps; i++) {
        OqcReportCheck *check = find_or_add(report->checks, attempt->steps[i].name);

        if (check->units[attempt->steps[i].result]++ == 0 &&
            attempt->steps[i].result == OQC_STEP_NOT_CHECKED)
            check->why_not = attempt->steps[i].detail;
    }
    if (inspector != NULL &&
        !g_ptr_array_find_with_equal_func(report->inspectors, inspector, g_str_equal, NULL))
        g_ptr_array_add(report->inspectors, (gpointer)inspector);
}

static void sum_up(OqcReport *report)
{
    const OqcLotRecords *recorded = report->recorded;

    for (guint i = 0; i < recorded->attempts->len; i++) {
        const OqcAttempt *attempt = recorded->attempts->pdata[i];

        report->outcomes[attempt->outcome]++;
        report->voided += attempt->voided != NULL;
        report->retests += attempt->retest != FALSE;
        if (attempt->counted)
            add_counted(report, attempt);
    }
    for (guint i = 0; i < report->measurements->len; i++) {
        OqcReportMeasurement *each = &g_array_index(report->measurements, OqcReportMeasurement, i);

        each->statistics = oqc_statistics_of((const double *)each->values->data, each->values->len,
                                             each->min, each->max);
    }
    for (guint i = 0; i < recorded->events->len; i++) {
        const OqcLotEvent *event = recorded->events->pdata[i];

        if (event->type == OQC_EVENT_ROOM_CHECK)
            report->room = event;
    }
}

static void add_left_out(OqcReport *report, const char *const *names)
{
    for (; report->checks->len > 0 && *names != NULL; names++) {
        OqcReportCheck *check = find_or_add(report->checks, *names);

        check->units[OQC_STEP_NOT_CHECKED] = (guint)report->standing.units;
        check->why_not = "not-in-profile";
    }
}

static void index_doubts(OqcReport *report)
{
    for (guint i = 0; i < report->release.doubts->len; i++) {
        const OqcDoubt *doubt = &g_array_index(report->release.doubts, OqcDoubt, i);
        const char *code = oqc_doubt_code(doubt->kind);
        const char *known =
            doubt->unit != NULL ? g_hash_table_lookup(report->doubted, doubt->unit) : NULL;

        if (doubt->unit != NULL && (known == NULL || strstr(known, code) == NULL))
            g_hash_table_insert(report->doubted, doubt->unit,
                                known != NULL ? g_strjoin("+", known, code, NULL) : g_strdup(code));
    }
}

OqcReport *oqc_report_new(OqcLotRecords *recorded, const OqcReportBasis *basis)
{
    OqcReport *report = g_new(OqcReport, 1);

    *report = (OqcReport){
        .recorded = recorded,
        .lot = recorded->summary->lot,
        .standing = basis->standing,
        .counts_defects = basis->counts_defects,
        .rejection_certain = basis->rejection_certain,
        .release = basis->release,
        .sort = basis->sort,
        .earlier_failures = g_ptr_array_ref(basis->earlier_failures),
        .standard = basis->standard,
        .reliability = basis->reliability != NULL ? g_ptr_array_ref(basis->reliability) : NULL,
        .doubted = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free),
        .description = g_strdup(basis->description),
        .time = g_get_real_time(),
        .measurements = g_array_new(FALSE, TRUE, sizeof(OqcReportMeasurement)),
        .checks = g_array_new(FALSE, TRUE, sizeof(OqcReportCheck)),
        .instruments = g_array_new(FALSE, TRUE, sizeof(OqcReportInstrument)),
        .inspectors = g_ptr_array_new_null_terminated(1, NULL, TRUE),
    };
    g_array_ref(report->release.doubts);
    sum_up(report);
    add_left_out(report, basis->left_out);
    index_doubts(report);
    for (guint i = 0; i < report->checks->len; i++) {
        OqcReportCheck *check = &g_array_index(report->checks, OqcReportCheck, i);

        check->title = basis->step_title(check->name);
    }
    return report;
}

void oqc_report_free(OqcReport *report)
{
    if (report == NULL)
        return;
    for (guint i = 0; i < report->measurements->len; i++)
        g_array_unref(g_array_index(report->measurements, OqcReportMeasurement, i).values);
    g_array_unref(report->measurements);
    g_array_unref(report->checks);
    g_array_unref(report->instruments);
    g_ptr_array_unref(report->inspectors);
    g_hash_table_unref(report->doubted);
    g_array_unref(report->release.doubts);
    g_clear_pointer(&report->reliability, g_ptr_array_unref);
    g_ptr_array_unref(report->earlier_failures);
    g_free(report->description);
    oqc_lot_records_free(report->recorded);
    g_free(report);
}

const char *oqc_report_get_doubts(const OqcReport *report, const OqcAttempt *attempt)
{
    g_autofree char *unit = oqc_doubt_unit_key(attempt);

    return g_hash_table_lookup(report->doubted, unit);
}

const OqcLotEvent *oqc_report_get_release(const OqcReport *report)
{
    const OqcLotEvent *decision = report->recorded->summary->decision;

    return decision != NULL && decision->type == OQC_EVENT_RELEASE ? decision : NULL;
}

static int find_test(const GPtrArray *cited, const OqcLotEvent *step)
{
    for (guint i = 0; i < cited->len; i++)
        if (g_str_equal(((const OqcLotEvent *)cited->pdata[i])->stress.test, step->stress.test))
            return (int)i;
    return -1;
}

/* Each test of the lot itself is cited, so that another lot's pass never stands for its failure. */
GPtrArray *oqc_report_list_cited_tests(const OqcReport *report)
{
    const GPtrArray *events = report->recorded->events;
    GPtrArray *cited = g_ptr_array_new();

    for (guint i = 0; i < events->len; i++) {
        OqcLotEvent *event = events->pdata[i];

        if (event->type != OQC_EVENT_STRESS_START && event->type != OQC_EVENT_STRESS_FAILURE &&
            event->type != OQC_EVENT_STRESS_END)
            continue;
        if (find_test(cited, event) >= 0)
            g_ptr_array_remove_index(cited, (guint)find_test(cited, event));
        if (g_strcmp0(event->stress.result, OQC_STRESS_RESULT_ABANDONED) != 0)
            g_ptr_array_add(cited, event);
    }
    for (guint i = 0; report->reliability != NULL && i < report->reliability->len; i++)
        if (find_test(cited, report->reliability->pdata[i]) < 0)
            g_ptr_array_add(cited, report->reliability->pdata[i]);
    return cited;
}

gboolean oqc_report_is_overload(const OqcReading *reading)
{
    return !isfinite(reading->value) && reading->unit != NULL;
}

const OqcClassStanding *oqc_report_find_class(const OqcLotStanding *standing, const char *name)
{
    for (guint i = 0; i < standing->n_classes; i++)
        if (g_strcmp0(standing->classes[i].name, name) == 0)
            return &standing->classes[i];
    return NULL;
}

gboolean oqc_report_in_sample(const OqcReport *report, const OqcAttempt *attempt,
                              const OqcDefect *defect)
{
    const OqcClassStanding *class = oqc_report_find_class(&report->standing, defect->class_name);

    return class != NULL && attempt->position <= class->n;
}
