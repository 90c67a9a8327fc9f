#include "db/records/stress.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "reports/pdf/document.h"
#include "reports/reliability/stress-report.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LEFT PANGO_ALIGN_LEFT
#define RIGHT PANGO_ALIGN_RIGHT

static char *describe_hours(GTimeSpan span)
{
    /* Rounded down, so that a test that was cut short never seems to have had its time. */
    return g_strdup_printf("%g\u00a0h", floor(100.0 * (double)span / G_TIME_SPAN_HOUR) / 100);
}

static const char *describe_span(OqcDocument *document, GTimeSpan had, GTimeSpan needed)
{
    g_autofree char *first = describe_hours(had);
    g_autofree char *second = describe_hours(needed);

    return oqc_document_keep(document, g_strdup_printf(_("%s (at least %s)"), first, second));
}

static const OqcAttempt *find_first_after(const OqcStressTest *test)
{
    for (guint i = 0; i < test->attempts->len; i++)
        if (((const OqcAttempt *)test->attempts->pdata[i])->purpose == OQC_PURPOSE_AFTER_STRESS)
            return test->attempts->pdata[i];
    return NULL;
}

static void add_line_once(GString *lines, const char *line)
{
    if (line != NULL && strstr(lines->str, line) == NULL)
        g_string_append_printf(lines, "%s%s", lines->len > 0 ? "\n" : "", line);
}

/* Drift means little if the meter changed in between, so every instrument is named. */
static void add_means(OqcDocument *document, const OqcStressTest *test)
{
    g_autoptr(GString) instruments = g_string_new(NULL);
    g_autoptr(GString) people = g_string_new(NULL);
    g_autoptr(GString) skipped = g_string_new(NULL);

    for (guint i = 0; i < test->attempts->len; i++) {
        const OqcAttempt *attempt = test->attempts->pdata[i];

        add_line_once(instruments, attempt->meter);
        add_line_once(instruments, attempt->fixture);
        add_line_once(people, attempt->record.actor);
        for (guint k = 0; attempt->outcome == OQC_OUTCOME_PASS && k < attempt->n_steps; k++)
            if (attempt->steps[k].result == OQC_STEP_NOT_CHECKED)
                add_line_once(skipped, oqc_label(OQC_LABEL_STEP, attempt->steps[k].name));
    }
    g_string_replace(skipped, "\n", " · ", 0);
    g_string_replace(people, "\n", ", ", 0);

    const OqcDocumentField fields[] = {{_("Inspected by"), people->str},
                                       {_("Instruments"), instruments->str},
                                       {_("Not checked"), skipped->str}};
    oqc_document_fields(document, fields, G_N_ELEMENTS(fields), 1);
}

static void add_facts(OqcDocument *document, const OqcStressTest *test)
{
    const OqcStressStep *start = &test->start->stress;
    const OqcAttempt *first = test->out != NULL ? find_first_after(test) : NULL;
    g_autofree char *conditions = oqc_stress_describe_conditions(test->start->detail);
    const OqcDocumentField spans[] = {
        {_("In the chamber"),
         test->out != NULL
             ? describe_span(document, test->out->stress.at - test->in->stress.at, start->time)
             : NULL},
        {_("Rest"),
         first != NULL
             ? describe_span(document, first->record.time - test->out->stress.at, start->rest)
             : NULL},
    };

    oqc_document_fields(document, &(OqcDocumentField){_("Conditions"), conditions}, 1, 1);
    oqc_document_fields(document, spans, G_N_ELEMENTS(spans), 2);
    add_means(document, test);
}

static void add_steps(OqcDocument *document, const OqcStressTest *test)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Recorded"), 0.17, LEFT},
        {N_("By"), 0.13, LEFT},
        {N_("Step"), 0.25, LEFT},
        {N_("Details"), 0.45, LEFT},
    };

    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < test->events->len; i++) {
        const OqcLotEvent *event = test->events->pdata[i];
        g_autofree char *time = oqc_label_time(event->record.time);
        g_autofree char *what = oqc_wording_event(event);
        g_autofree char *details = oqc_stress_describe_step(event);

        oqc_document_row(document,
                         (const char *[]){time, oqc_wording_actor(&event->record), what, details},
                         OQC_COLOUR_TEXT);
    }
}

static gboolean is_outside(const OqcReading *reading)
{
    return reading != NULL && reading->result == OQC_STEP_FAILED;
}

static void add_unit(OqcDocument *document, const OqcStressedUnit *unit)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Measurement"), 0.26, LEFT}, {N_("Limits"), 0.22, LEFT}, {N_("Before"), 0.14, RIGHT},
        {N_("After"), 0.14, RIGHT},      {N_("Drift"), 0.24, RIGHT},
    };
    g_autoptr(GArray) drifts = oqc_drift_list(unit);
    g_autofree char *name = oqc_stress_describe_unit(unit->position, unit->serial);
    g_autofree char *verdicts = oqc_stress_describe_verdicts(unit);

    oqc_document_heading(document, name, 30 + 15.0 * drifts->len);
    oqc_document_paragraph(document, verdicts,
                           unit->unfit != NULL || unit->failure != NULL ? OQC_COLOUR_BAD
                                                                        : OQC_COLOUR_TEXT);
    if (drifts->len > 0)
        oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < drifts->len; i++) {
        const OqcDrift *drift = &g_array_index(drifts, OqcDrift, i);
        const OqcReading *known = drift->known;
        g_autofree char *limits = oqc_label_limits(known->min, known->max, known->unit);
        g_autofree char *before = oqc_wording_reading(drift->before);
        g_autofree char *after = oqc_wording_reading(drift->after);
        g_autofree char *change = oqc_drift_describe(drift);

        oqc_document_row(document,
                         (const char *[]){oqc_label(OQC_LABEL_MEASUREMENT, known->name), limits,
                                          before, after, change},
                         is_outside(drift->before) || is_outside(drift->after) ? OQC_COLOUR_BAD
                                                                               : OQC_COLOUR_TEXT);
    }
}

static guint32 colour_of(const OqcStressTest *test)
{
    if (test->result == NULL)
        return OQC_COLOUR_WARNING;
    return g_str_equal(test->result, OQC_STRESS_RESULT_PASSED) ? OQC_COLOUR_GOOD : OQC_COLOUR_BAD;
}

static char *describe_result(const OqcStressTest *test)
{
    return g_strjoin(" · ", oqc_label(OQC_LABEL_STRESS, test->start->stress.code),
                     test->result != NULL ? oqc_label(OQC_LABEL_STRESS_RESULT, test->result)
                                          : _("Under way"),
                     NULL);
}

/* A correction can turn a test that was cut short into a pass, so it is not left to the small
 * print. */
static void add_corrections(OqcDocument *document, const OqcStressTest *test)
{
    for (guint i = 0; i < test->events->len; i++) {
        const OqcLotEvent *event = test->events->pdata[i];
        const OqcLotEvent *last = event->type == OQC_EVENT_CHAMBER_IN ? test->in : test->out;

        if (event->stress.at == 0 || last == NULL || event == last)
            continue;
        g_autofree char *what = oqc_wording_event(event);
        g_autofree char *before = oqc_label_time(event->stress.at);
        g_autofree char *after = oqc_label_time(last->stress.at);
        g_autofree char *text =
            g_strdup_printf(_("%s: corrected from %s to %s by %s. The result rests on that."), what,
                            before, after, oqc_wording_actor(&last->record));

        oqc_document_paragraph(document, text, OQC_COLOUR_WARNING);
    }
}

static void add_test(OqcDocument *document, const OqcStressTest *test)
{
    g_autofree char *result = describe_result(test);
    g_autofree char *stage = oqc_stress_describe_stage(test);

    oqc_document_draw_text(oqc_document_take(document, 44), result,
                           (OqcTextStyle){14, TRUE, LEFT, OQC_DOCUMENT_WIDTH, 1}, 0, 20,
                           colour_of(test));
    if (test->stage != OQC_STRESS_ENDED)
        oqc_document_paragraph(document, stage, OQC_COLOUR_WARNING);
    add_corrections(document, test);
    add_facts(document, test);
    add_steps(document, test);
    for (guint i = 0; i < test->units->len; i++)
        add_unit(document, &g_array_index(test->units, OqcStressedUnit, i));
}

GBytes *oqc_stress_report_to_pdf(const OqcStressReport *report, GError **error)
{
    const OqcLot *lot = report->lot;
    g_autoptr(OqcDocument) document = oqc_document_new();
    g_autofree char *title = g_strjoin(" · ", _("Reliability Report"), lot->name, NULL);
    g_autofree char *issued = oqc_label_time(g_get_real_time());
    const OqcDocumentField fields[] = {
        {_("Lot"), lot->name},
        {_("Product"), lot->product},
        {_("Date code"), lot->date_code},
        {_("Tested with"), oqc_document_keep(document, oqc_wording_setup(lot))},
        {_("Station"), lot->record.station_name},
        {_("Issued"), issued},
    };
    const OqcDocumentFrame frame = {
        .title = title,
        .keyword = lot->record.id,
        .footer = _("The station does not watch the chamber: its times are as people recorded "
                    "them. These units never ship."),
        .warning = report->simulated
                       ? _("SIMULATED: made on the virtual bench. No real unit was inspected.")
                       : NULL,
        .watermark = report->simulated ? _("SIMULATED") : NULL,
    };

    oqc_document_draw_text(oqc_document_take(document, 38), _("Reliability Report"),
                           (OqcTextStyle){21, TRUE, LEFT, OQC_DOCUMENT_WIDTH, 1}, 0, 2,
                           OQC_COLOUR_TEXT);
    oqc_document_fields(document, fields, G_N_ELEMENTS(fields), 2);
    for (guint i = 0; report->tests->len > 1 && i < report->tests->len; i++) {
        g_autofree char *result = describe_result(report->tests->pdata[i]);

        oqc_document_paragraph(document, result, colour_of(report->tests->pdata[i]));
    }
    for (guint i = 0; i < report->tests->len; i++)
        add_test(document, report->tests->pdata[i]);
    return oqc_document_finish(document, &frame, error);
}
