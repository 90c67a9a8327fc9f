/* Text on a Cairo context, in the typeface that charts and certificates share. */
#pragma once

#include <pango/pangocairo.h>

typedef struct {
    double size; /* in the context's units */
    gboolean bold;
    PangoAlignment alignment;
    double width; /* 0 for as wide as the text */
    int lines;    /* the most, after which the text is cut with an ellipsis; 0 for no limit */
} OqcTextStyle;

/* The height of a line as a multiple of the size, whatever script it is in. */
#define OQC_TEXT_LEADING 1.35

/* A layout of plain text: markup in it stays text. Caller unrefs. */
PangoLayout *oqc_text_layout(cairo_t *cr, const char *text, OqcTextStyle style);
double oqc_text_width(PangoLayout *layout);
double oqc_text_height(PangoLayout *layout);
/* Draws in the present colour, with the top left corner of the layout's width at the point. */
void oqc_text_show(cairo_t *cr, PangoLayout *layout, double x, double y);
/* Draws only the lines from `first` on, at most `count` of them. */
void oqc_text_show_lines(cairo_t *cr, PangoLayout *layout, double x, double y, int first,
                         int count);
/* Sets the colour 0xRRGGBB. */
void oqc_text_set_colour(cairo_t *cr, guint32 rgb, double alpha);
