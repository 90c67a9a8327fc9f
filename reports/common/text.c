#include "reports/common/text.h"

/* Named so that Chinese takes its simplified forms in an English locale too. */
#define FAMILIES "Cantarell,Noto Sans CJK SC,Sans"

/* Widths that do not snap to pixels, so that text measures the same on screen and paper. */
static PangoLayout *new_unhinted_layout(cairo_t *cr)
{
    PangoLayout *layout = pango_cairo_create_layout(cr);
    cairo_font_options_t *options = cairo_font_options_create();

    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(pango_layout_get_context(layout), options);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
    cairo_font_options_destroy(options);
    return layout;
}

PangoLayout *oqc_text_layout(cairo_t *cr, const char *text, OqcTextStyle style)
{
    PangoLayout *layout = new_unhinted_layout(cr);
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);

    pango_font_description_set_family_static(font, FAMILIES);
    pango_font_description_set_absolute_size(font, style.size * PANGO_SCALE);
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    /* A hyphen added at a break would read as part of a serial. */
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    /* A PDF reader would not find a word that has a ligature in it. */
    pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_auto_dir(layout, FALSE);
    pango_layout_set_alignment(layout, style.alignment);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    if (style.width > 0)
        pango_layout_set_width(layout, pango_units_from_double(style.width));
    if (style.lines > 0) {
        g_strdelimit(valid, "\r\n\t", ' ');
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
        pango_layout_set_height(layout, -style.lines);
    }
    pango_layout_set_text(layout, valid, -1);
    return layout;
}

static double size_of(PangoLayout *layout)
{
    return pango_units_to_double(
        pango_font_description_get_size(pango_layout_get_font_description(layout)));
}

double oqc_text_width(PangoLayout *layout)
{
    int width;

    pango_layout_get_size(layout, &width, NULL);
    return pango_units_to_double(width);
}

double oqc_text_height(PangoLayout *layout)
{
    return pango_layout_get_line_count(layout) * size_of(layout) * OQC_TEXT_LEADING;
}

/* Lines are placed here and not by Pango, whose fallback fonts each move the baseline. */
void oqc_text_show_lines(cairo_t *cr, PangoLayout *layout, double x, double y, int first, int count)
{
    g_autoptr(PangoLayoutIter) iter = pango_layout_get_iter(layout);
    const double size = size_of(layout);
    int line = -first;

    do {
        PangoRectangle extent;

        if (line < 0)
            continue;
        pango_layout_iter_get_line_extents(iter, NULL, &extent);
        cairo_move_to(cr, x + pango_units_to_double(extent.x),
                      y + size * (1 + line * OQC_TEXT_LEADING));
        pango_cairo_show_layout_line(cr, pango_layout_iter_get_line_readonly(iter));
    } while (++line < count && pango_layout_iter_next_line(iter));
    cairo_new_path(cr);
}

void oqc_text_show(cairo_t *cr, PangoLayout *layout, double x, double y)
{
    oqc_text_show_lines(cr, layout, x, y, 0, G_MAXINT);
}

void oqc_text_set_colour(cairo_t *cr, guint32 rgb, double alpha)
{
    cairo_set_source_rgba(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xFF) / 255.0, (rgb & 0xFF) / 255.0,
                          alpha);
}
