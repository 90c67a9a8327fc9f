#include "reports/pdf/verdict.h"

#include "reports/common/labels.h"
#include "reports/lot/wording.h"

#include <glib/gi18n-lib.h>

#define STAMP_WIDTH 150.0
#define STAMP_HEIGHT 40.0
#define LEFT PANGO_ALIGN_LEFT

static gboolean is_decided(OqcLotState state)
{
    return state == OQC_LOT_ACCEPTED || state == OQC_LOT_REJECTED;
}

const char *oqc_verdict_get_title(const OqcReport *report)
{
    return is_decided(report->standing.state) ? _("Certificate of Inspection")
                                              : _("Inspection Record");
}

static guint32 colour_of(OqcLotState state)
{
    if (!is_decided(state))
        return OQC_COLOUR_WARNING;
    return state == OQC_LOT_ACCEPTED ? OQC_COLOUR_GOOD : OQC_COLOUR_BAD;
}

/* A tick, a cross or a dash, so that the verdict survives a grey copy. */
static void draw_symbol(cairo_t *cr, OqcLotState state, double x, double y)
{
    cairo_move_to(cr, x - 7, state == OQC_LOT_REJECTED ? y - 7 : y);
    if (state == OQC_LOT_ACCEPTED) {
        cairo_rel_line_to(cr, 5, 6);
        cairo_rel_line_to(cr, 10, -12);
    } else if (state == OQC_LOT_REJECTED) {
        cairo_rel_line_to(cr, 14, 14);
        cairo_rel_move_to(cr, 0, -14);
        cairo_rel_line_to(cr, -14, 14);
    } else {
        cairo_rel_line_to(cr, 14, 0);
    }
    cairo_set_line_width(cr, 3);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

static void draw_stamp(cairo_t *cr, const OqcReport *report)
{
    const OqcLotState state = report->standing.state;
    const gboolean sorted = report->sort.ordered > 0 && state == OQC_LOT_ACCEPTED;
    g_autofree char *word = g_utf8_strup(
        sorted ? _("Sorted") : oqc_label(OQC_LABEL_STATE, oqc_lot_state_code(state)), -1);
    const OqcTextStyle style = {14, TRUE, PANGO_ALIGN_CENTER, STAMP_WIDTH - 40, 1};
    const double x = OQC_DOCUMENT_WIDTH - STAMP_WIDTH - 1, y = 7;

    cairo_rectangle(cr, x, y, STAMP_WIDTH, STAMP_HEIGHT);
    oqc_text_set_colour(cr, colour_of(state), 1);
    cairo_set_line_width(cr, 1.8);
    cairo_stroke(cr);
    draw_symbol(cr, state, x + 21, y + STAMP_HEIGHT / 2);
    oqc_document_draw_text(cr, word, style, x + 35, y + 11, colour_of(state));
}

static const char *statement_of(const OqcReport *report)
{
    const OqcLotEvent *decision = report->recorded->summary->decision;

    if (decision != NULL && decision->type == OQC_EVENT_STOP)
        return _("This lot does not meet its sampling plan. Inspection was stopped before the "
                 "sample was complete, when rejection had become certain.");
    if (decision != NULL && decision->type == OQC_EVENT_REJECT)
        return _("This lot was held for the doubts listed below, and QA has rejected it.");
    if (report->sort.ordered > 0 && is_decided(report->standing.state))
        return _("These units were sorted: each was inspected, and those that failed or are in "
                 "doubt were pulled.");
    switch (report->standing.state) {
    case OQC_LOT_ACCEPTED:
        if (oqc_report_get_release(report) != NULL)
            return _("A sample of this lot was inspected as stated below, and meets its plan. The "
                     "lot was held for doubts, and QA has released it.");
        return _("A sample of this lot was inspected as stated below. The lot meets the acceptance "
                 "criteria of every class of defects.");
    case OQC_LOT_REJECTED:
        return _("A sample of this lot was inspected as stated below. The lot does not meet the "
                 "acceptance criteria.");
    case OQC_LOT_HELD:
        return _("This lot is held for doubts. None of it may ship unless QA releases it.");
    case OQC_LOT_CANCELLED:
        return _("The inspection of this lot was cancelled. This record does not release it.");
    default:
        if (report->rejection_certain)
            return _("The inspection of this lot is not finished, but its rejection is certain. "
                     "This record does not release it.");
        return _("The inspection of this lot is not finished. This record does not release it.");
    }
}

static void add_quantities(OqcDocument *document, const OqcReport *report)
{
    const OqcReportSort *sort = &report->sort;
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, _("%d of %d released. Units pulled: %d."), report->release.released,
                    report->lot->size, report->release.pulled);
    if (report->release.stressed > 0)
        g_string_append_printf(text, _(" Of those, taken for reliability tests: %d."),
                               report->release.stressed);
    if (report->release.doubts->len > 0)
        g_string_append_printf(text, _(" Doubts: %u."), report->release.doubts->len);
    if (sort->ordered > report->lot->size)
        g_string_append_printf(text,
                               _(" This is a part of the %d units that QA ordered sorted; %d of "
                                 "those are in no part yet."),
                               sort->ordered, sort->unsorted);
    oqc_document_paragraph(document, text->str,
                           report->release.doubts->len > 0 ? OQC_COLOUR_WARNING : OQC_COLOUR_TEXT);
}

static void add_word_of_qa(OqcDocument *document, const OqcLotEvent *event, guint32 colour)
{
    g_autofree char *what = oqc_wording_event(event);
    g_autofree char *why = oqc_wording_event_details(event);
    g_autofree char *time = oqc_label_time(event->record.time);
    g_autofree char *text = g_strjoin(" · ", what, why, event->record.actor, time, NULL);

    oqc_document_paragraph(document, text, colour);
}

void oqc_verdict_add(OqcDocument *document, const OqcReport *report)
{
    const double width = OQC_DOCUMENT_WIDTH - STAMP_WIDTH - 16;
    const OqcLotSummary *summary = report->recorded->summary;
    g_autofree char *subtitle = g_strdup_printf(_("Lot %s"), report->lot->name);
    cairo_t *cr = oqc_document_take(document, 56);

    oqc_document_draw_text(cr, oqc_verdict_get_title(report),
                           (OqcTextStyle){21, TRUE, LEFT, width, 1}, 0, 2, OQC_COLOUR_TEXT);
    oqc_document_draw_text(cr, subtitle, (OqcTextStyle){12, FALSE, LEFT, width, 1}, 0, 32,
                           OQC_COLOUR_FAINT);
    draw_stamp(cr, report);
    oqc_document_paragraph(document, statement_of(report), OQC_COLOUR_TEXT);
    if (summary->decision == NULL)
        return;
    add_quantities(document, report);
    if (summary->decision->type == OQC_EVENT_RELEASE)
        add_word_of_qa(document, summary->decision, OQC_COLOUR_WARNING);
    if (summary->decision->type == OQC_EVENT_REJECT)
        add_word_of_qa(document, summary->decision, OQC_COLOUR_BAD);
    if (summary->disposition != NULL)
        add_word_of_qa(document, summary->disposition, OQC_COLOUR_BAD);
}

void oqc_verdict_add_doubts(OqcDocument *document, const OqcReport *report)
{
    static const OqcDocumentColumn columns[] = {
        {N_("Unit"), 0.22, LEFT},
        {N_("Finding"), 0.26, LEFT},
        {N_("Class"), 0.09, LEFT},
        {N_("Why it does not count"), 0.43, LEFT},
    };
    const GArray *doubts = report->release.doubts;

    if (doubts->len == 0)
        return;
    oqc_document_heading(document, _("Doubts"), 50);
    oqc_document_table(document, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < doubts->len; i++) {
        const OqcDoubt *doubt = &g_array_index(doubts, OqcDoubt, i);
        g_autofree char *unit = oqc_doubt_describe_unit(doubt);
        g_autofree char *finding = oqc_doubt_describe_finding(doubt);
        g_autofree char *cause = oqc_doubt_describe_cause(doubt);
        const char *const cells[] = {unit, finding, oqc_label(OQC_LABEL_CLASS, doubt->class_name),
                                     cause};

        oqc_document_row(document, cells, OQC_COLOUR_TEXT);
    }
}
