#include "drivers/camera/codec.h"

#include <glib/gi18n-lib.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include <jerror.h>
#include <jpeglib.h>

#include "drivers/common/error.h"

#define MAX_PIXELS (120 * 1000 * 1000) /* more than any telephone's camera */

/* On the heap, since locals do not survive a long jump. */
typedef struct {
    struct jpeg_error_mgr errors; /* first, so that libjpeg's pointer to it leads to the rest */
    struct jpeg_decompress_struct jpeg;
    jmp_buf escape;
    OqcImage *image;
} Decoder;

static OqcImage *refuse(GError **error)
{
    g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_PROTOCOL,
                        _("The picture is cut short or damaged."));
    return NULL;
}

static void give_up(j_common_ptr jpeg)
{
    longjmp(((Decoder *)jpeg->err)->escape, 1);
}

/* libjpeg only warns of missing data, and fills the gap with grey. Many cameras pad their frames,
 * which harms nothing. */
static void heed_warning(j_common_ptr jpeg, int level)
{
    const int code = jpeg->err->msg_code;

    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR)
        give_up(jpeg);
}

static gboolean decode(Decoder *decoder, const uint8_t *data, size_t length)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;

    if (setjmp(decoder->escape) != 0)
        return FALSE;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, data, length);
    jpeg_read_header(jpeg, TRUE);
    if ((guint64)jpeg->image_width * jpeg->image_height > MAX_PIXELS)
        return FALSE;
    jpeg->out_color_space = JCS_RGB;
    jpeg_start_decompress(jpeg);
    decoder->image = oqc_image_new((int)jpeg->output_width, (int)jpeg->output_height);
    while (jpeg->output_scanline < jpeg->output_height) {
        JSAMPROW row = oqc_image_at(decoder->image, 0, (int)jpeg->output_scanline);

        jpeg_read_scanlines(jpeg, &row, 1);
    }
    jpeg_finish_decompress(jpeg);
    return TRUE;
}

OqcImage *oqc_jpeg_decode(const uint8_t *data, size_t length, GError **error)
{
    g_autofree Decoder *decoder = g_new0(Decoder, 1);

    decoder->jpeg.err = jpeg_std_error(&decoder->errors);
    decoder->errors.error_exit = give_up;
    decoder->errors.emit_message = heed_warning;

    const gboolean whole = decode(decoder, data, length);

    jpeg_destroy_decompress(&decoder->jpeg);
    if (whole)
        return decoder->image;
    oqc_image_unref(decoder->image);
    return refuse(error);
}

static uint8_t to_byte(int scaled)
{
    return (uint8_t)CLAMP(scaled / 256, 0, 255);
}

/* BT.601 with luma from 16 to 235, which is what V4L2 gives YUYV by default. */
OqcImage *oqc_yuyv_decode(const uint8_t *data, size_t length, int width, int height, size_t stride,
                          GError **error)
{
    if (width < 2 || width % 2 != 0 || height < 1 || stride < 2 * (size_t)width ||
        length < stride * height)
        return refuse(error);

    OqcImage *image = oqc_image_new(width, height);

    for (int y = 0; y < height; y++) {
        const uint8_t *pair = data + y * stride;
        uint8_t *pixel = oqc_image_at(image, 0, y);

        for (int x = 0; x < width; x += 2, pair += 4) {
            const int blue = pair[1] - 128, red = pair[3] - 128;

            for (int i = 0; i < 2; i++, pixel += OQC_IMAGE_CHANNELS) {
                const int luma = 298 * (pair[2 * i] - 16) + 128;

                pixel[0] = to_byte(luma + 409 * red);
                pixel[1] = to_byte(luma - 100 * blue - 208 * red);
                pixel[2] = to_byte(luma + 516 * blue);
            }
        }
    }
    return image;
}

GBytes *oqc_jpeg_encode(const OqcImage *image, int quality)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *data = NULL;
    unsigned long length = 0;

    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &data, &length);
    jpeg.image_width = image->width;
    jpeg.image_height = image->height;
    jpeg.input_components = OQC_IMAGE_CHANNELS;
    jpeg.in_color_space = JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    jpeg_start_compress(&jpeg, TRUE);
    while (jpeg.next_scanline < jpeg.image_height) {
        JSAMPROW row = oqc_image_at(image, 0, (int)jpeg.next_scanline);

        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return g_bytes_new_with_free_func(data, length, free, data);
}
