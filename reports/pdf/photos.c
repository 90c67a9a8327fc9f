#include "reports/pdf/photos.h"

#include "reports/lot/wording.h"

#include <glib/gi18n-lib.h>

/* A sort can have thousands, which nobody would look through on paper. */
#define MOST_PHOTOS 60
#define PER_LINE 3
#define GAP 10.0
#define WIDTH ((OQC_DOCUMENT_WIDTH - (PER_LINE - 1) * GAP) / PER_LINE)
#define HEIGHT 92.0
#define CAPTION 28.0
#define LARGEST 4096 /* pixels */

/* The PDF takes the stored JPEG as it is, so the surface's own pixels are never drawn. */
static void draw_photo(cairo_t *cr, const OqcPhoto *photo, double x)
{
    const int width = CLAMP(photo->width, 1, LARGEST), height = CLAMP(photo->height, 1, LARGEST);
    const double scale = MIN(WIDTH / width, HEIGHT / height);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    GBytes *jpeg = oqc_photo_get_jpeg(photo);

    cairo_surface_set_mime_data(image, CAIRO_MIME_TYPE_JPEG, g_bytes_get_data(jpeg, NULL),
                                g_bytes_get_size(jpeg), (cairo_destroy_func_t)g_bytes_unref, jpeg);
    cairo_save(cr);
    cairo_translate(cr, x, CAPTION);
    cairo_scale(cr, scale, scale);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_rectangle(cr, 0, 0, width, height);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

static void draw_caption(cairo_t *cr, const OqcAttempt *attempt, const OqcPhoto *photo, double x)
{
    g_autofree char *unit = oqc_wording_unit(attempt);
    g_autofree char *finding = oqc_wording_photo(photo);
    OqcTextStyle style = {OQC_DOCUMENT_TEXT_SIZE, TRUE, PANGO_ALIGN_LEFT, WIDTH, 1};

    oqc_document_draw_text(cr, unit, style, x, 3, OQC_COLOUR_TEXT);
    style.bold = FALSE;
    oqc_document_draw_text(cr, finding, style, x, 14, OQC_COLOUR_TEXT);
}

void oqc_photos_add(OqcDocument *document, const OqcReport *report)
{
    const GPtrArray *attempts = report->recorded->attempts;
    cairo_t *cr = NULL;
    guint count = 0;

    for (guint i = 0; i < attempts->len; i++) {
        const OqcAttempt *attempt = attempts->pdata[i];

        for (guint k = 0; k < attempt->n_photos; k++, count++) {
            const double x = count % PER_LINE * (WIDTH + GAP);

            if (count >= MOST_PHOTOS)
                continue;
            if (count == 0)
                oqc_document_heading(document, _("Photographs of the findings"), CAPTION + HEIGHT);
            if (count % PER_LINE == 0)
                cr = oqc_document_take(document, CAPTION + HEIGHT + GAP / 2);
            draw_caption(cr, attempt, &attempt->photos[k], x);
            draw_photo(cr, &attempt->photos[k], x);
        }
    }
    if (count <= MOST_PHOTOS)
        return;

    g_autofree char *note =
        g_strdup_printf(_("The first %u of %u. The records hold them all."), MOST_PHOTOS, count);

    oqc_document_paragraph(document, note, OQC_COLOUR_FAINT);
}
