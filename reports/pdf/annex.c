#include "reports/pdf/annex.h"

#include "reports/charts/chart.h"
#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "reports/pdf/photos.h"

#include <glib/gi18n-lib.h>

#define LEFT PANGO_ALIGN_LEFT
#define CHART_GAP 21.0
#define CHART_WIDTH ((OQC_DOCUMENT_WIDTH - CHART_GAP) / 2)
#define CHART_TEXT 7.0
#define HISTOGRAM_HEIGHT 104.0

static void draw_chart(cairo_t *cr, const OqcChart *chart, double x, double y, double width,
                       double height)
{
    cairo_save(cr);
    cairo_translate(cr, x, y);
    oqc_chart_draw(chart, cr, width, height, OQC_CHART_LIGHT, CHART_TEXT);
    cairo_restore(cr);
}

/* Returns whether any of them lies outside its class's sample. */
static gboolean add_defect_rows(OqcDocument *document, const OqcReport *report,
                                const OqcAttempt *attempt)
{
    gboolean any_outside = FALSE;

    for (guint i = 0; i < attempt->n_defects; i++) {
        const OqcDefect *defect = &attempt->defects[i];
        const gboolean outside = !oqc_report_in_sample(report, attempt, defect);
        g_autofree char *unit = oqc_wording_unit(attempt);
        g_autofree char *details = oqc_wording_defect_details(defect);
        g_autofree char *class =
            g_strconcat(oqc_label(OQC_LABEL_CLASS, defect->class_name), outside ? " *" : "", NULL);
        const char *const cells[] = {unit, oqc_label(OQC_LABEL_DEFECT, defect->code), class,
                                     details};

        oqc_document_row(document, cells, OQC_COLOUR_TEXT);
        any_outside |= outside;
    }
    return any_outside;
}

static void add_defects(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Unit"), 0.30, LEFT},
        {N_("Defect"), 0.26, LEFT},
        {N_("Class"), 0.11, LEFT},
        {N_("Details"), 0.33, LEFT},
    };
    const GPtrArray *attempts = report->recorded->attempts;
    g_autoptr(GArray) bars = g_array_new(FALSE, FALSE, sizeof(OqcChartBar));
    g_autoptr(GHashTable) kinds = g_hash_table_new(g_str_hash, g_str_equal);
    gboolean any_outside = FALSE;

    for (guint i = 0; i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];

        for (guint k = 0; attempt->counted && k < attempt->n_defects; k++) {
            const OqcChartBar bar = {oqc_label(OQC_LABEL_DEFECT, attempt->defects[k].code), 1};

            g_array_append_val(bars, bar);
            g_hash_table_add(kinds, (gpointer)bar.label);
        }
    }
    if (bars->len == 0)
        return;
    const guint rows = MIN(g_hash_table_size(kinds), OQC_CHART_MAX_BARS);
    const double height = rows > 1 ? 18 + 12.0 * rows : 0;
    g_autoptr(OqcChart) pareto = oqc_chart_new_pareto((const OqcChartBar *)bars->data, bars->len);

    oqc_document_heading(document, _("Defects found"), height + 50);
    draw_chart(oqc_document_take(document, height + 2), pareto, 0, 0, OQC_DOCUMENT_WIDTH, height);
    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < attempts->len; i++)
        if (((const OqcAttempt *)attempts->pdata[i])->counted)
            any_outside |= add_defect_rows(document, report, attempts->pdata[i]);
    if (any_outside)
        oqc_document_paragraph(document,
                               _("* Found in a unit beyond the sample of its class, so recorded "
                                 "but not counted."),
                               OQC_COLOUR_FAINT);
}

static void add_uncounted_row(OqcDocument *document, const OqcAttempt *attempt)
{
    g_autofree char *unit = oqc_wording_unit(attempt);
    g_autofree char *verdict = oqc_wording_verdict(attempt);
    g_autofree char *why = attempt->voided != NULL ? oqc_wording_void(attempt->voided)
                                                   : g_strdup(_("Retest of a judged unit"));
    const char *const cells[] = {unit, verdict, why};

    oqc_document_row(document, cells, OQC_COLOUR_TEXT);
}

static void add_uncounted(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Unit"), 0.30, LEFT},
        {N_("Result"), 0.26, LEFT},
        {N_("Why it does not count"), 0.44, LEFT},
    };
    const guint errors = report->outcomes[OQC_OUTCOME_STATION_ERROR];
    const guint aborts = report->outcomes[OQC_OUTCOME_ABORTED];
    g_autofree char *unjudged = g_strdup_printf(
        _("Attempts that ended without a verdict. Station errors: %u. Aborted: %u."), errors,
        aborts);

    if (report->voided + report->retests + errors + aborts == 0)
        return;
    oqc_document_heading(document, _("Results that do not count"), 50);
    if (report->voided + report->retests > 0)
        oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        const OqcAttempt *attempt = report->recorded->attempts->pdata[i];

        if (attempt->voided != NULL || attempt->retest)
            add_uncounted_row(document, attempt);
    }
    if (errors + aborts > 0)
        oqc_document_paragraph(document, unjudged, OQC_COLOUR_TEXT);
}

static void add_histograms(OqcDocument *document, const OqcReport *report)
{
    cairo_t *cr = NULL;

    if (report->measurements->len > 0)
        oqc_document_heading(document, _("Distribution of the measurements"), HISTOGRAM_HEIGHT);
    for (guint i = 0; i < report->measurements->len; i++) {
        const OqcReportMeasurement *each =
            &g_array_index(report->measurements, OqcReportMeasurement, i);
        g_autoptr(OqcChart) chart =
            oqc_chart_new_histogram((const double *)each->values->data, each->values->len,
                                    each->unit, each->min, each->max);
        const double x = i % 2 * (CHART_WIDTH + CHART_GAP);

        if (i % 2 == 0)
            cr = oqc_document_take(document, HISTOGRAM_HEIGHT);
        oqc_document_draw_text(cr, oqc_label(OQC_LABEL_MEASUREMENT, each->name),
                               (OqcTextStyle){OQC_DOCUMENT_TEXT_SIZE, TRUE, LEFT, CHART_WIDTH, 1},
                               x, 3, OQC_COLOUR_TEXT);
        draw_chart(cr, chart, x, 16, CHART_WIDTH, HISTOGRAM_HEIGHT - 19);
    }
}

static void add_history(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Time"), 0.17, LEFT},
        {N_("Event"), 0.28, LEFT},
        {N_("By"), 0.17, LEFT},
        {N_("Details"), 0.38, LEFT},
    };
    const OqcLot *lot = report->lot;
    g_autofree char *opened = oqc_label_time(lot->record.time);
    g_autofree char *why = oqc_wording_severities(lot);

    oqc_document_heading(document, _("History"), 50);
    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    oqc_document_row(document, (const char *[]){opened, _("Opened"), lot->record.actor, why},
                     OQC_COLOUR_TEXT);
    for (guint i = 0; i < report->recorded->events->len; i++) {
        const OqcLotEvent *event = report->recorded->events->pdata[i];
        g_autofree char *time = oqc_label_time(event->record.time);
        /* Nothing on a held lot's papers may read as an acceptance. */
        const gboolean withdrawn = report->standing.state == OQC_LOT_HELD &&
                                   event->type == OQC_EVENT_DECISION &&
                                   event->standing.state == OQC_LOT_ACCEPTED;
        g_autofree char *what =
            withdrawn ? g_strdup(_("Decided, and withdrawn since")) : oqc_wording_event(event);
        g_autofree char *details = oqc_wording_event_details(event);

        oqc_document_row(document,
                         (const char *[]){time, what, oqc_wording_actor(&event->record), details},
                         OQC_COLOUR_TEXT);
    }
}

static void add_serials(OqcDocument *document, const OqcReport *report)
{
    g_autoptr(GPtrArray) serials = g_ptr_array_new();
    glong longest = 0;

    for (guint i = 0; i < report->recorded->attempts->len; i++) {
        const OqcAttempt *attempt = report->recorded->attempts->pdata[i];

        if (attempt->counted && attempt->outcome == OQC_OUTCOME_PASS && attempt->serial != NULL &&
            oqc_report_get_doubts(report, attempt) == NULL) {
            g_ptr_array_add(serials, (gpointer)attempt->serial);
            longest = MAX(longest, g_utf8_strlen(attempt->serial, -1));
        }
    }
    if (serials->len == 0)
        return;
    oqc_document_heading(document, _("Serials of the units that passed"), 30);
    /* A line holds some 90 wide letters. */
    oqc_document_grid(document, (const char *const *)serials->pdata, serials->len,
                      (guint)CLAMP(90 / (longest + 2), 1, 10));
}

void oqc_annex_add(OqcDocument *document, const OqcReport *report)
{
    add_defects(document, report);
    oqc_photos_add(document, report);
    add_uncounted(document, report);
    add_histograms(document, report);
    add_history(document, report);
    add_serials(document, report);
}
