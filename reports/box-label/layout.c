#include "reports/box-label/layout.h"

#include "reports/common/labels.h"
#include "reports/common/text.h"

#include <glib/gi18n-lib.h>
#include <zint.h>

#define GS "\x1D"
#define RS "\x1E"
#define EOT "\x04"
#define ECI_UTF_8 26
/* Beyond this a module is under two dots of a 203 dpi printer. */
#define MOST_MODULES 104
/* Pango rounds sizes, so texts are laid out this much larger and drawn scaled down. */
#define MAGNIFY 16.0

gboolean oqc_box_labels_init(OqcBoxLabels *labels, const OqcReport *report, int per_box,
                             GError **error)
{
    const OqcLotState state = report->standing.state;
    const int released = report->release.released;

    *labels = (OqcBoxLabels){report, per_box > 0 ? per_box : MAX(released, 1)};
    labels->count = MAX((released - 1) / labels->per_box + 1, 1);
    if (state != OQC_LOT_HELD && state != OQC_LOT_REJECTED && released == 0)
        g_set_error(error, OQC_DB_ERROR, OQC_DB_ERROR_INPUT,
                    state == OQC_LOT_ACCEPTED
                        ? _("Every unit of lot %s was pulled, so there is no box to label.")
                    : state == OQC_LOT_CANCELLED
                        ? _("Lot %s was cancelled, so it gets no labels.")
                        : _("Lot %s has no decision, so it gets no labels. Finish its sample."),
                    report->lot->name);
    else if (labels->count > OQC_MAX_BOX_LABELS)
        g_set_error(error, OQC_DB_ERROR, OQC_DB_ERROR_INPUT,
                    _("That would be %d labels, and the most is %d. Give more units to a box."),
                    labels->count, OQC_MAX_BOX_LABELS);
    else
        return TRUE;
    return FALSE;
}

/* The units in the box with this number, from 1; 0 when nothing ships. */
static int units_in_box(const OqcBoxLabels *labels, int box)
{
    return MIN(labels->per_box, labels->report->release.released - (box - 1) * labels->per_box);
}

/* A control character would end a field of the code, or a line of the label. Caller frees. */
static char *flatten(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *flat = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);

        g_string_append_unichar(flat, g_unichar_iscntrl(c) || g_unichar_isspace(c) ? ' ' : c);
    }
    return g_string_free(flat, FALSE);
}

static void add_text(OqcLabelLayout *layout, const char *text, OqcLabelText place)
{
    place.text = flatten(text);
    g_array_append_val(layout->texts, place);
}

static void add_field(OqcLabelLayout *layout, const char *caption, const char *value, double x,
                      double y, double width)
{
    add_text(layout, caption, (OqcLabelText){NULL, x, y, width, 2.3});
    add_text(layout, value != NULL ? value : "-", (OqcLabelText){NULL, x, y + 3, width, 4.8});
}

static gboolean is_conceded(const OqcReport *report)
{
    return report->standing.state == OQC_LOT_REJECTED && report->release.released > 0;
}

static const char *state_code(const OqcReport *report)
{
    return is_conceded(report) ? "concession" : oqc_lot_state_code(report->standing.state);
}

static void add_state(OqcLabelLayout *layout, const OqcReport *report)
{
    const double width = OQC_LABEL_WIDTH - 2 * OQC_LABEL_MARGIN;
    const gboolean conceded = is_conceded(report);
    g_autofree char *word = g_utf8_strup(
        conceded ? _("Concession") : oqc_label(OQC_LABEL_STATE, state_code(report)), -1);
    g_autofree char *concession =
        conceded ? g_strjoin(" ", _("Rejected, and shipped under concession"),
                             report->recorded->summary->disposition->detail, NULL)
                 : NULL;
    const char *remark = layout->band ? _("Do not ship") : concession;

    add_text(layout, word, (OqcLabelText){NULL, OQC_LABEL_MARGIN, 1.5, width, 7, layout->band});
    if (remark != NULL)
        add_text(layout, remark,
                 (OqcLabelText){NULL, OQC_LABEL_MARGIN, 11, width, 3.2, layout->band});
}

static void add_texts(OqcLabelLayout *layout, const OqcBoxLabels *labels, int box)
{
    const OqcReport *report = labels->report;
    const double left = OQC_LABEL_MARGIN, width = OQC_LABEL_CODE_X - 2 * left;
    g_autofree char *quantity = g_strdup_printf("%d", units_in_box(labels, box));
    g_autofree char *number = g_strdup_printf("%d/%d", box, labels->count);
    g_autofree char *decided = oqc_label_date(report->recorded->summary->decision->record.time);
    g_autofree char *footer = g_strjoin("  ", decided, report->lot->record.station_name, NULL);

    add_state(layout, report);
    add_field(layout, _("Part"), report->lot->product, left, 18, width);
    add_field(layout, _("Lot"), report->lot->name, left, 29, width);
    if (!layout->band) {
        add_field(layout, _("Quantity"), quantity, left, 40, 19);
        add_field(layout, _("Date code"), report->lot->date_code, left + 20, 40, 21.5);
        add_field(layout, _("Box"), number, left + 44, 40, width - 44);
    }
    add_text(layout, footer, (OqcLabelText){NULL, left, 53.5, width, 2.3});
    if (report->recorded->simulated)
        add_text(layout, _("SIMULATED"),
                 (OqcLabelText){NULL, OQC_LABEL_CODE_X, 52, OQC_LABEL_CODE_SIZE, 4});
}

static void append_field(GString *message, const char *identifier, const char *value)
{
    g_autofree char *flat = value != NULL ? flatten(value) : NULL;

    if (flat != NULL)
        g_string_append_printf(message, GS "%s%s", identifier, flat);
}

/* ISO/IEC 15434 format 06, with the data identifiers of ANSI MH10.8.2. Caller frees. */
static char *make_message(const OqcBoxLabels *labels, int box)
{
    const OqcReport *report = labels->report;
    GString *message = g_string_new("[)>" RS "06");

    append_field(message, "1P", report->lot->product);
    append_field(message, "1T", report->lot->name);
    if (report->release.released > 0) {
        g_string_append_printf(message, GS "Q%d", units_in_box(labels, box));
        append_field(message, "9D", report->lot->date_code);
        append_field(message, "K", report->lot->order);
        g_string_append_printf(message, GS "13Q%d/%d", box, labels->count);
    }
    g_string_append_printf(message, GS "Z%s%s" RS EOT,
                           report->recorded->simulated ? "simulated-" : "", state_code(report));
    return g_string_free(message, FALSE);
}

static gboolean encode(OqcLabelLayout *layout, const char *message)
{
    struct zint_symbol *symbol = ZBarcode_Create();

    symbol->symbology = BARCODE_DATAMATRIX;
    symbol->option_3 = DM_SQUARE;
    symbol->input_mode = DATA_MODE;
    symbol->eci = g_str_is_ascii(message) ? 0 : ECI_UTF_8;

    const gboolean fits = ZBarcode_Encode(symbol, (const unsigned char *)message, 0) < ZINT_ERROR &&
                          symbol->width <= MOST_MODULES;

    layout->modules = fits ? symbol->width : 0;
    layout->dark = g_malloc((gsize)layout->modules * layout->modules);
    for (int y = 0; y < layout->modules; y++)
        for (int x = 0; x < layout->modules; x++)
            layout->dark[y * layout->modules + x] = (symbol->encoded_data[y][x / 8] >> x % 8) & 1;
    ZBarcode_Delete(symbol);
    return fits;
}

static void clear_text(gpointer text)
{
    g_free(((OqcLabelText *)text)->text);
}

OqcLabelLayout *oqc_label_layout_new(const OqcBoxLabels *labels, int box, GError **error)
{
    g_autoptr(OqcLabelLayout) layout = g_new0(OqcLabelLayout, 1);
    g_autofree char *message = make_message(labels, box);

    layout->texts = g_array_new(FALSE, FALSE, sizeof(OqcLabelText));
    g_array_set_clear_func(layout->texts, clear_text);
    layout->band = labels->report->release.released == 0;
    if (!encode(layout, message)) {
        g_set_error(error, OQC_DB_ERROR, OQC_DB_ERROR_INPUT,
                    _("The name, order and date code of lot %s are too long for a label’s code."),
                    labels->report->lot->name);
        return NULL;
    }
    add_texts(layout, labels, box);
    return g_steal_pointer(&layout);
}

void oqc_label_layout_free(OqcLabelLayout *layout)
{
    g_array_unref(layout->texts);
    g_free(layout->dark);
    g_free(layout);
}

double oqc_label_text_height(const OqcLabelText *text)
{
    return text->size * OQC_TEXT_LEADING;
}

void oqc_label_text_draw(const OqcLabelText *text, cairo_t *cr)
{
    const double room = MAGNIFY * oqc_label_text_height(text) + 1;
    OqcTextStyle style = {MAGNIFY * text->size, TRUE, PANGO_ALIGN_LEFT, MAGNIFY * text->width};
    g_autoptr(PangoLayout) layout = NULL;

    cairo_save(cr);
    cairo_scale(cr, 1 / MAGNIFY, 1 / MAGNIFY);
    do {
        g_clear_object(&layout);
        layout = oqc_text_layout(cr, text->text, style);
        style.size *= 0.9;
    } while (oqc_text_height(layout) > room && style.size > 1);
    oqc_text_show(cr, layout, 0, 0);
    cairo_restore(cr);
}
