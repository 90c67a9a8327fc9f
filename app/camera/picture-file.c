#include "app/camera/picture-file.h"

#include <cairo.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/common/error.h"
#include "drivers/camera/codec.h"
#include "drivers/common/error.h"

#define MAX_PHOTO_BYTES ((gsize)128 << 20)
#define MAX_PBM_BYTES ((gsize)1 << 20)
#define MAX_COORDINATE 1e5

typedef struct {
    const uint8_t *at, *end;
} Cursor;

/* Reads in pieces, so that an endless file ends. */
static GByteArray *load(const char *path, gsize most, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) cause = NULL;
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, &cause);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autofree char *name = g_filename_display_name(path);
    uint8_t piece[16384];

    for (gssize got = 1; cause == NULL && got > 0 && bytes->len <= most;) {
        got = g_input_stream_read(G_INPUT_STREAM(stream), piece, sizeof piece, NULL, &cause);
        g_byte_array_append(bytes, piece, (guint)MAX(got, 0));
    }
    if (cause != NULL)
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, cause->message);
    else if (bytes->len > most)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, _("%s is too large to be such a picture."),
                    name);
    else
        return g_steal_pointer(&bytes);
    return NULL;
}

static cairo_status_t read_png(void *data, unsigned char *piece, unsigned length)
{
    Cursor *cursor = data;

    if (length > (size_t)(cursor->end - cursor->at))
        return CAIRO_STATUS_READ_ERROR;
    memcpy(piece, cursor->at, length);
    cursor->at += length;
    return CAIRO_STATUS_SUCCESS;
}

/* It is painted on black, which brings every kind of PNG to one form. */
static OqcImage *decode_png(Cursor cursor, GError **error)
{
    cairo_surface_t *png = cairo_image_surface_create_from_png_stream(read_png, &cursor);
    const int width = cairo_image_surface_get_width(png);
    const int height = cairo_image_surface_get_height(png);
    cairo_surface_t *flat = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *painter = cairo_create(flat);
    OqcImage *image = NULL;

    cairo_set_source_surface(painter, png, 0, 0);
    cairo_paint(painter);
    cairo_surface_flush(flat);
    if (cairo_status(painter) == CAIRO_STATUS_SUCCESS && width > 0 && height > 0)
        image = oqc_image_new(width, height);
    else
        g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                            _("The picture is cut short or damaged."));
    for (int y = 0; image != NULL && y < height; y++) {
        const uint32_t *row = (const uint32_t *)(cairo_image_surface_get_data(flat) +
                                                 (size_t)y * cairo_image_surface_get_stride(flat));

        for (int x = 0; x < width; x++)
            for (int c = 0; c < OQC_IMAGE_CHANNELS; c++)
                oqc_image_at(image, x, y)[c] = (uint8_t)(row[x] >> (16 - 8 * c));
    }
    cairo_destroy(painter);
    cairo_surface_destroy(flat);
    cairo_surface_destroy(png);
    return image;
}

OqcImage *oqc_photo_load(const char *path, GError **error)
{
    g_autoptr(GByteArray) bytes = load(path, MAX_PHOTO_BYTES, error);
    g_autofree char *name = g_filename_display_name(path);

    if (bytes == NULL)
        return NULL;
    if (bytes->len >= 2 && memcmp(bytes->data, "\xFF\xD8", 2) == 0)
        return oqc_jpeg_decode(bytes->data, bytes->len, error);
    if (bytes->len >= 4 && memcmp(bytes->data, "\x89PNG", 4) == 0)
        return decode_png((Cursor){bytes->data, bytes->data + bytes->len}, error);
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("%s is not a JPEG or PNG picture. Save it as one of those."), name);
    return NULL;
}

static void skip_blanks(Cursor *cursor)
{
    for (gboolean comment = FALSE; cursor->at < cursor->end; cursor->at++) {
        comment = *cursor->at == '#' || (comment && *cursor->at != '\n');
        if (!comment && !g_ascii_isspace(*cursor->at))
            return;
    }
}

static int read_size(Cursor *cursor)
{
    int value = 0;

    skip_blanks(cursor);
    while (cursor->at < cursor->end && g_ascii_isdigit(*cursor->at) && value < G_MAXINT16)
        value = 10 * value + *cursor->at++ - '0';
    return value;
}

static gboolean read_bits(Cursor *cursor, gboolean raw, OqcBitmap *bitmap)
{
    const int stride = (bitmap->width + 7) / 8;

    if (raw && cursor->end - cursor->at <= stride * bitmap->height)
        return FALSE;
    for (int i = 0; i < bitmap->width * bitmap->height; i++) {
        const int x = i % bitmap->width, y = i / bitmap->width;

        if (!raw) {
            skip_blanks(cursor);
            if (cursor->at == cursor->end || (*cursor->at != '0' && *cursor->at != '1'))
                return FALSE;
        }
        if (raw ? cursor->at[1 + y * stride + x / 8] >> (7 - x % 8) & 1 : *cursor->at++ == '1')
            oqc_bitmap_fill(bitmap, x, y, 1, 1);
    }
    return TRUE;
}

gboolean oqc_pbm_load(const char *path, int width, int height, OqcBitmap *bitmap, GError **error)
{
    g_autoptr(GByteArray) bytes = load(path, MAX_PBM_BYTES, error);
    g_autofree char *name = g_filename_display_name(path);

    if (bytes == NULL)
        return FALSE;
    oqc_bitmap_init(bitmap, width, height);
    if (bytes->len > 2 && bytes->data[0] == 'P' &&
        (bytes->data[1] == '1' || bytes->data[1] == '4')) {
        Cursor cursor = {bytes->data + 2, bytes->data + bytes->len};

        if (read_size(&cursor) == width && read_size(&cursor) == height &&
            read_bits(&cursor, bytes->data[1] == '4', bitmap))
            return TRUE;
    }
    g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                _("%s is not a whole PBM picture of %d by %d pixels, as the product's glass is."),
                name, width, height);
    return FALSE;
}

static gboolean read_coordinate(const char **text, double *value)
{
    char *end;

    *value = g_ascii_strtod(*text, &end);
    if (end == *text || !(fabs(*value) < MAX_COORDINATE))
        return FALSE;
    *text = end + strspn(end, " \t");
    return TRUE;
}

gboolean oqc_corners_parse(const char *text, OqcPoint corners[OQC_CORNER_COUNT], GError **error)
{
    OqcGrid grid = {.glass = {1, 1}};
    gboolean sound = TRUE;

    for (int i = 0; i < OQC_CORNER_COUNT && sound; i++)
        sound = read_coordinate(&text, &grid.corners[i].x) && *text++ == ',' &&
                read_coordinate(&text, &grid.corners[i].y);
    if (sound && *text == '\0' && oqc_grid_update(&grid)) {
        memcpy(corners, grid.corners, sizeof grid.corners);
        return TRUE;
    }
    g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                        _("Give the corners as “x,y x,y x,y x,y”: the glass's top left, top right, "
                          "bottom right and bottom left."));
    return FALSE;
}

char *oqc_corners_format(const OqcPoint corners[OQC_CORNER_COUNT])
{
    GString *text = g_string_new(NULL);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    for (int i = 0; i < OQC_CORNER_COUNT; i++) {
        g_string_append_printf(text, "%s%s,", i > 0 ? " " : "",
                               g_ascii_formatd(number, sizeof number, "%.2f", corners[i].x));
        g_string_append(text, g_ascii_formatd(number, sizeof number, "%.2f", corners[i].y));
    }
    return g_string_free(text, FALSE);
}
