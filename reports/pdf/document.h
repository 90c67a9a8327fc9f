/* An A4 document that flows from page to page. Lengths are in points. */
#pragma once

#include "reports/common/text.h"

#define OQC_DOCUMENT_WIDTH 505.0
#define OQC_DOCUMENT_TEXT_SIZE 8.5

#define OQC_COLOUR_TEXT 0x241f31
#define OQC_COLOUR_FAINT 0x5e5c64
#define OQC_COLOUR_RULE 0xc0bfbc
#define OQC_COLOUR_GOOD 0x1b7a4b
#define OQC_COLOUR_BAD 0xc01c28
#define OQC_COLOUR_WARNING 0x9c6100

typedef struct OqcDocument OqcDocument;

/* What every page carries. */
typedef struct {
    const char *title;
    const char *keyword; /* in the file's properties; ASCII */
    const char *footer;
    const char *warning;   /* in a band at the top; may be NULL */
    const char *watermark; /* across the page; may be NULL */
} OqcDocumentFrame;

typedef struct {
    const char *title; /* marked for translation */
    double share;      /* of the width; the shares of a table add up to 1 */
    PangoAlignment alignment;
} OqcDocumentColumn;

typedef struct {
    const char *name, *value;
} OqcDocumentField;

OqcDocument *oqc_document_new(void);
void oqc_document_free(OqcDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcDocument, oqc_document_free)

/* Takes a string and lends it back for as long as the document lasts. */
const char *oqc_document_keep(OqcDocument *document, char *text);
const char *oqc_document_number(OqcDocument *document, gint64 number);

/* Draws into a space from oqc_document_take(). */
void oqc_document_draw_text(cairo_t *cr, const char *text, OqcTextStyle style, double x, double y,
                            guint32 colour);
/* Takes `height` from this page or the next. The lent context has its origin at that space. */
cairo_t *oqc_document_take(OqcDocument *document, double height);
/* Starts a new page unless `room` is left below the heading. */
void oqc_document_heading(OqcDocument *document, const char *text, double room);
void oqc_document_paragraph(OqcDocument *document, const char *text, guint32 colour);
/* One or two to a line. A field whose value is NULL or empty is left out. */
void oqc_document_fields(OqcDocument *document, const OqcDocumentField *fields, guint count,
                         guint per_line);
/* Short texts in equal columns, of which there are at most 12. */
void oqc_document_grid(OqcDocument *document, const char *const *texts, guint count,
                       guint per_line);

/* Starts a table, whose header is repeated on each page. `columns` must outlive its rows. */
void oqc_document_table(OqcDocument *document, const OqcDocumentColumn *columns, guint count);
/* One text for each column. Cells wrap, and are never cut. */
void oqc_document_row(OqcDocument *document, const char *const *cells, guint32 colour);

/* The PDF file. Caller unrefs. */
GBytes *oqc_document_finish(OqcDocument *document, const OqcDocumentFrame *frame, GError **error);

/* For pages of another kind: a context whose PDF is in `bytes` once oqc_pdf_end() has freed it. */
cairo_t *oqc_pdf_begin(GByteArray *bytes, double width, double height);
gboolean oqc_pdf_end(cairo_t *cr, GError **error);
