/* Everything up to the sign-off, which for an ordinary lot is one page. */
#include "reports/pdf/certificate.h"

#include "reports/common/labels.h"
#include "reports/lot/not-done.h"
#include "reports/lot/wording.h"
#include "reports/pdf/annex.h"
#include "reports/pdf/verdict.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LEFT PANGO_ALIGN_LEFT
#define RIGHT PANGO_ALIGN_RIGHT

static void add_lot(OqcDocument *document, const OqcReport *report)
{
    const OqcLot *lot = report->lot;
    const OqcLotEvent *decision = report->recorded->summary->decision;
    g_autofree char *product = g_strjoin("\n", lot->product, report->description, NULL);
    g_autofree char *opened = oqc_label_time(lot->record.time);
    g_autofree char *decided = decision != NULL ? oqc_label_time(decision->record.time) : NULL;
    g_autofree char *room = report->room != NULL ? oqc_wording_room(report->room) : NULL;
    g_autofree char *tested = oqc_wording_setup(lot);
    g_autofree char *revisions =
        lot->product_revision + lot->plan_revision == 0
            ? g_strdup(_("Standard profile and plan"))
            : g_strdup_printf(_("Profile %d, plan %d"), lot->product_revision, lot->plan_revision);
    const OqcDocumentField fields[] = {
        {_("Lot"), lot->name},
        {_("Product"), product},
        {_("Lot size"), oqc_document_number(document, lot->size)},
        {_("Customer"), lot->customer},
        {_("Order"), lot->order},
        {_("Date code"), lot->date_code},
        {_("Opened"), opened},
        {_("Decided"), decided},
        {_("Tested with"), tested},
        {_("Room"), room},
        {_("Station"), lot->record.station_name},
        {_("Revisions"), revisions},
        {report->sort.ordered > 0 ? _("Sorted from") : _("Resubmission of"),
         report->recorded->resubmits_name},
    };

    oqc_document_heading(document, _("Lot"), 30);
    oqc_document_fields(document, fields, G_N_ELEMENTS(fields), 2);
    oqc_document_fields(document, &(OqcDocumentField){_("Notes"), lot->notes}, 1, 1);
}

static void add_class_row(OqcDocument *document, const OqcLotClass *class,
                          const OqcClassStanding *standing, OqcLotState state)
{
    g_autofree char *aql = oqc_wording_aql(class->aql);
    g_autofree char *ac = oqc_wording_ac(standing->ac);
    const char *const cells[] = {
        oqc_label(OQC_LABEL_CLASS, class->name),
        oqc_label(OQC_LABEL_SEVERITY, class->severity),
        oqc_label(OQC_LABEL_SAMPLING, class->sampling),
        class->letter != NULL ? class->letter : "–",
        aql,
        oqc_document_number(document, standing->n),
        ac,
        oqc_document_number(document, standing->re),
        oqc_document_number(document, standing->inspected),
        oqc_document_number(document, standing->count),
        oqc_wording_class_result(standing, state),
    };

    oqc_document_row(document, cells,
                     standing->result == OQC_LOT_REJECTED ? OQC_COLOUR_BAD : OQC_COLOUR_TEXT);
}

static void add_stages(OqcDocument *document, const OqcLot *lot, const OqcClassStanding *class)
{
    g_autoptr(GString) stages = g_string_new(NULL);
    int count = 0, n = 0;

    for (const OqcLotStage *stage = lot->stages; stage < lot->stages + lot->n_stages; stage++) {
        if (!g_str_equal(stage->class_name, class->name))
            continue;
        g_autofree char *ac = oqc_wording_ac(stage->ac);

        g_string_append_printf(stages, "%s%d,\u00a0%s/%d", count++ > 0 ? "; " : "", n += stage->n,
                               ac, stage->re);
    }
    if (count > 1) {
        g_autofree char *text = g_strdup_printf(
            _("%s: sample %d of %d was reached. Cumulative size and Ac/Re of each: %s."),
            oqc_label(OQC_LABEL_CLASS, class->name), class->stage, count, stages->str);

        oqc_document_paragraph(document, text, OQC_COLOUR_FAINT);
    }
}

static void add_plan(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Class"), 0.12, LEFT},  {N_("Severity"), 0.11, LEFT}, {N_("Sampling"), 0.10, LEFT},
        {N_("Letter"), 0.07, LEFT}, {N_("AQL"), 0.07, RIGHT},     {N_("Sample"), 0.09, RIGHT},
        {N_("Ac"), 0.06, RIGHT},    {N_("Re"), 0.06, RIGHT},      {N_("Inspected"), 0.11, RIGHT},
        {N_("Found"), 0.09, RIGHT}, {N_("Result"), 0.12, RIGHT},
    };
    const OqcLot *lot = report->lot;
    g_autofree char *standard =
        report->standard.has_levels
            ? g_strdup_printf(_("%s, level %s"), _(report->standard.citation), lot->level)
            : g_strdup(_(report->standard.citation));
    g_autofree char *plan = g_strdup_printf(
        report->counts_defects
            ? _("%s, counting defects. Units inspected: %d. Units failed: %d.")
            : _("%s, counting defective units. Units inspected: %d. Units failed: %d."),
        standard, report->standing.units, report->standing.failed);

    oqc_document_heading(document, _("Sampling plan and result"), 70);
    oqc_document_paragraph(document, plan, OQC_COLOUR_TEXT);
    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < lot->n_classes; i++) {
        const OqcClassStanding *standing =
            oqc_report_find_class(&report->standing, lot->classes[i].name);

        if (standing != NULL)
            add_class_row(document, &lot->classes[i], standing, report->standing.state);
    }
    for (guint i = 0; i < report->standing.n_classes; i++)
        add_stages(document, lot, &report->standing.classes[i]);
}

static void add_measurement_row(OqcDocument *document, const OqcReportMeasurement *each)
{
    const OqcStatistics *figures = &each->statistics;
    const guint outside = figures->outside + each->overloads;
    const char *const cells[] = {
        oqc_label(OQC_LABEL_MEASUREMENT, each->name),
        oqc_document_keep(document, oqc_label_limits(each->min, each->max, each->unit)),
        oqc_document_number(document, figures->count + each->overloads),
        oqc_document_keep(document, oqc_label_quantity(figures->least, each->unit)),
        oqc_document_keep(document, oqc_label_quantity(figures->mean, each->unit)),
        oqc_document_keep(document, oqc_label_quantity(figures->greatest, each->unit)),
        oqc_document_keep(document, oqc_wording_index(figures->cpk)),
        oqc_document_keep(document, oqc_wording_index(figures->ppk)),
        isnan(each->min) && isnan(each->max) ? "–" : oqc_document_number(document, outside),
    };

    oqc_document_row(document, cells, outside > 0 ? OQC_COLOUR_BAD : OQC_COLOUR_TEXT);
}

static void add_measurements(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Measurement"), 0.205, LEFT}, {N_("Limits"), 0.17, LEFT}, {N_("Units"), 0.065, RIGHT},
        {N_("Lowest"), 0.11, RIGHT},      {N_("Mean"), 0.11, RIGHT},  {N_("Highest"), 0.11, RIGHT},
        {N_("Cpk"), 0.07, RIGHT},         {N_("Ppk"), 0.07, RIGHT},   {N_("Outside"), 0.09, RIGHT},
    };
    guint overloads = 0;

    if (report->measurements->len == 0)
        return;
    oqc_document_heading(document, _("Measurements"), 50);
    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < report->measurements->len; i++) {
        const OqcReportMeasurement *each =
            &g_array_index(report->measurements, OqcReportMeasurement, i);

        add_measurement_row(document, each);
        overloads += each->overloads;
    }
    if (overloads > 0) {
        g_autofree char *note = g_strdup_printf(
            _("Readings beyond the meter’s range count as outside and are in no other figure: %u."),
            overloads);

        oqc_document_paragraph(document, note, OQC_COLOUR_FAINT);
    }
}

/* Those with one title share a field. */
static void add_not_done(OqcDocument *document, const OqcReport *report)
{
    g_autoptr(GArray) items = oqc_not_done_list(report);
    g_autoptr(GString) lines = g_string_new(NULL);

    for (guint i = 0; i < items->len; i++) {
        const OqcNotDone *item = &g_array_index(items, OqcNotDone, i);

        g_string_append_printf(lines, "%s%s", lines->len > 0 ? "\n" : "", item->text);
        if (i + 1 < items->len && g_str_equal(item->title, item[1].title))
            continue;
        oqc_document_fields(document, &(OqcDocumentField){item->title, lines->str}, 1, 1);
        g_string_truncate(lines, 0);
    }
}

static void add_reliability(OqcDocument *document, const OqcReport *report)
{
    g_autofree char *cited = oqc_wording_reliability(report);

    oqc_document_fields(document, &(OqcDocumentField){_("Reliability"), cited}, 1, 1);
}

/* A customer must be able to see what was left out, as well as what was done. */
static void add_checks(OqcDocument *document, const OqcReport *report)
{
    g_autoptr(GString) done = g_string_new(NULL);

    if (report->checks->len == 0)
        return;
    for (guint i = 0; i < report->checks->len; i++) {
        const OqcReportCheck *check = &g_array_index(report->checks, OqcReportCheck, i);
        const guint checked = check->units[OQC_STEP_PASSED] + check->units[OQC_STEP_FAILED];

        if (checked > 0)
            g_string_append_printf(done, "%s%s", done->len > 0 ? " · " : "", check->title);
        if (checked > 0 && (int)checked < report->standing.units)
            g_string_append_printf(done, _(" (%u of %d)"), checked, report->standing.units);
    }
    oqc_document_heading(document, _("Checks"), 30);
    oqc_document_fields(document, &(OqcDocumentField){_("Checked"), done->str}, 1, 1);
    add_not_done(document, report);
    add_reliability(document, report);
}

static void add_instruments(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Instrument"), 0.61, LEFT},
        {N_("Asset number"), 0.17, LEFT},
        {N_("Calibration due"), 0.22, RIGHT},
    };

    if (report->instruments->len == 0)
        return;
    oqc_document_heading(document, _("Instruments"), 50);
    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < report->instruments->len; i++) {
        const OqcReportInstrument *each =
            &g_array_index(report->instruments, OqcReportInstrument, i);
        g_autofree char *date = oqc_label_due_date(each->calibration_end);
        g_autofree char *overdue = g_strdup_printf(_("%s (overdue)"), date);
        const char *const cells[] = {each->identity, each->asset != NULL ? each->asset : "–",
                                     each->overdue ? overdue : date};

        oqc_document_row(document, cells, each->overdue ? OQC_COLOUR_BAD : OQC_COLOUR_TEXT);
    }
}

static void add_sign_off(OqcDocument *document, const OqcReport *report)
{
    static const char *const captions[] = {N_("Inspector’s signature"), N_("Approved by (QA)"),
                                           N_("Date")};
    g_autofree char *inspectors = g_strjoinv(", ", (GStrv)report->inspectors->pdata);
    g_autoptr(GDateTime) now = g_date_time_new_from_unix_local(report->time / G_USEC_PER_SEC);
    g_autofree char *issued = g_date_time_format(now, "%Y-%m-%d %H:%M (UTC%:z)");
    const OqcDocumentField fields[] = {{_("Inspected by"), inspectors}, {_("Issued"), issued}};
    const double gap = 20, width = (OQC_DOCUMENT_WIDTH - 2 * gap) / 3;

    oqc_document_heading(document, _("Sign-off"), 64);
    oqc_document_fields(document, fields, G_N_ELEMENTS(fields), 2);

    cairo_t *cr = oqc_document_take(document, 46);
    for (guint i = 0; i < G_N_ELEMENTS(captions); i++) {
        oqc_document_draw_text(cr, _(captions[i]), (OqcTextStyle){7.5, FALSE, LEFT, width, 1},
                               i * (width + gap), 34, OQC_COLOUR_FAINT);
        cairo_rectangle(cr, i * (width + gap), 32, width, 0.5);
        cairo_fill(cr);
    }
}

GBytes *oqc_certificate_make(const OqcReport *report, GError **error)
{
    const gboolean simulated = report->recorded->simulated;
    g_autoptr(OqcDocument) document = oqc_document_new();
    g_autofree char *title =
        g_strjoin(" · ", oqc_verdict_get_title(report), report->lot->name, NULL);
    g_autofree char *hash = g_strdup_printf(_("Hash of the records: %s"), report->recorded->hash);
    g_autofree char *keyword = g_strconcat(OQC_CERTIFICATE_KEYWORD, report->lot->record.id, NULL);
    const OqcDocumentFrame frame = {
        .title = title,
        .keyword = keyword,
        .footer = hash,
        .warning = simulated ? _("SIMULATED: made on the virtual bench. No real unit was "
                                 "inspected.")
                             : NULL,
        .watermark = simulated ? _("SIMULATED") : NULL,
    };

    oqc_verdict_add(document, report);
    add_lot(document, report);
    if (report->sort.ordered == 0)
        add_plan(document, report);
    oqc_verdict_add_doubts(document, report);
    add_measurements(document, report);
    add_checks(document, report);
    add_instruments(document, report);
    add_sign_off(document, report);
    oqc_annex_add(document, report);
    return oqc_document_finish(document, &frame, error);
}
