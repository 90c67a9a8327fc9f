#include "drivers/camera/camera.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#include "drivers/camera/codec.h"
#include "drivers/camera/controls.h"
#include "drivers/common/error.h"

#define CAPTURE V4L2_BUF_TYPE_VIDEO_CAPTURE
#define BUFFERS 4
#define MOST_PIXELS (1920 * 1200)
#define MOST_CHOICES 256 /* in any list that a camera gives */
#define POLL (4 * G_TIME_SPAN_MILLISECOND)
#define PATIENCE (3 * G_TIME_SPAN_SECOND) /* a camera can take two to start */
#define MOST_BAD_FRAMES 3
#define SETTLING (300 * G_TIME_SPAN_MILLISECOND) /* for a lens to move and a setting to bite */
#define BLACK 40                                 /* of 255 */

struct OqcCamera {
    OqcVideo *video;
    OqcClock *clock;
    OqcCameraInfo info;
    struct v4l2_pix_format format;
    gboolean lost;

    gboolean streaming;
    gboolean locked;
    OqcCameraLock lock;
    struct v4l2_fract asked; /* the frame interval */
    GTimeSpan interval;      /* as granted */
    gint64 since;            /* no exposure may have begun before this */
    gint64 last_empty;       /* when no frame was last found waiting */
    guint64 last_digest;
};

static int ask(OqcCamera *camera, unsigned long request, void *argument)
{
    return camera->video->ops->request(camera->video, request, argument);
}

static gboolean demand(OqcCamera *camera, unsigned long request, void *argument, GError **error)
{
    const int code = ask(camera, request, argument);

    camera->lost |= code != 0;
    return code == 0 || oqc_video_fail(code, error);
}

static void consider_sizes(OqcCamera *camera, uint32_t encoding)
{
    struct v4l2_pix_format *best = &camera->format;
    struct v4l2_frmsizeenum size = {.pixel_format = encoding};

    for (; size.index < MOST_CHOICES && ask(camera, VIDIOC_ENUM_FRAMESIZES, &size) == 0;
         size.index++) {
        const gboolean discrete = size.type == V4L2_FRMSIZE_TYPE_DISCRETE;
        const uint32_t width = discrete ? size.discrete.width : MIN(size.stepwise.max_width, 1920);
        const uint32_t height =
            discrete ? size.discrete.height : MIN(size.stepwise.max_height, 1080);
        const guint64 pixels = (guint64)width * height;

        if (pixels <= MOST_PIXELS && pixels > (guint64)best->width * best->height)
            *best = (struct v4l2_pix_format){width, height, encoding, V4L2_FIELD_NONE};
    }
}

static gboolean choose_format(OqcCamera *camera, GError **error)
{
    /* MJPEG wins a tie, since USB 2 carries large YUYV frames too slowly. */
    consider_sizes(camera, V4L2_PIX_FMT_MJPEG);
    consider_sizes(camera, V4L2_PIX_FMT_YUYV);

    struct v4l2_format format = {.type = CAPTURE, .fmt.pix = camera->format};

    if (camera->format.width > 0 && !demand(camera, VIDIOC_S_FMT, &format, error))
        return FALSE;
    if (camera->format.width == 0 || format.fmt.pix.pixelformat != camera->format.pixelformat) {
        g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                            _("This device gives neither MJPEG nor YUYV pictures. Choose a USB "
                              "camera's first node, whose name ends in index0."));
        return FALSE;
    }
    camera->format = format.fmt.pix;
    camera->info.width = (int)format.fmt.pix.width;
    camera->info.height = (int)format.fmt.pix.height;
    camera->info.compressed = format.fmt.pix.pixelformat == V4L2_PIX_FMT_MJPEG;
    return TRUE;
}

OqcCamera *oqc_camera_open(OqcVideo *video, OqcClock *clock, GError **error)
{
    g_autoptr(OqcCamera) camera = g_new0(OqcCamera, 1);
    struct v4l2_capability about = {0};

    camera->video = video;
    camera->clock = clock;

    const int code = ask(camera, VIDIOC_QUERYCAP, &about);

    if ((code != 0 && code != ENOTTY && !oqc_video_fail(code, error)) ||
        !choose_format(camera, error))
        return NULL;

    g_autofree char *name = g_utf8_make_valid(
        (const char *)about.card, (gssize)strnlen((const char *)about.card, sizeof about.card));

    g_snprintf(camera->info.identity, sizeof camera->info.identity, "%s, %d×%d", name,
               camera->info.width, camera->info.height);
    camera->info.exposure = oqc_video_get_range(video, V4L2_CID_EXPOSURE_ABSOLUTE);
    camera->info.focus = oqc_video_get_range(video, V4L2_CID_FOCUS_ABSOLUTE);
    return g_steal_pointer(&camera);
}

static void stop(OqcCamera *camera)
{
    struct v4l2_requestbuffers none = {.type = CAPTURE, .memory = V4L2_MEMORY_MMAP};
    int type = CAPTURE;

    if (!camera->streaming)
        return;
    camera->streaming = camera->locked = FALSE;
    ask(camera, VIDIOC_STREAMOFF, &type);
    camera->video->ops->unmap(camera->video);
    ask(camera, VIDIOC_REQBUFS, &none);
}

void oqc_camera_close(OqcCamera *camera)
{
    if (camera == NULL)
        return;
    stop(camera);
    camera->video->ops->close(camera->video);
    g_free(camera);
}

const OqcCameraInfo *oqc_camera_get_info(const OqcCamera *camera)
{
    return &camera->info;
}

gboolean oqc_camera_answers(OqcCamera *camera)
{
    return !camera->lost && ask(camera, VIDIOC_QUERYCAP, &(struct v4l2_capability){0}) == 0;
}

static GTimeSpan span_of(struct v4l2_fract time)
{
    return time.denominator > 0 ? (GTimeSpan)time.numerator * G_USEC_PER_SEC / time.denominator : 0;
}

/* The shortest that holds the exposure, or else the longest. */
static struct v4l2_fract choose_interval(OqcCamera *camera, GTimeSpan exposure)
{
    struct v4l2_frmivalenum choice = {.pixel_format = camera->format.pixelformat,
                                      .width = camera->format.width,
                                      .height = camera->format.height};
    struct v4l2_fract best = {(uint32_t)exposure, G_USEC_PER_SEC};

    for (; choice.index < MOST_CHOICES && ask(camera, VIDIOC_ENUM_FRAMEINTERVALS, &choice) == 0 &&
           choice.type == V4L2_FRMIVAL_TYPE_DISCRETE;
         choice.index++) {
        const GTimeSpan span = span_of(choice.discrete), held = span_of(best);

        if (choice.index == 0 || (held < exposure ? span > held : span >= exposure && span < held))
            best = choice.discrete;
    }
    return best;
}

static gboolean start(OqcCamera *camera, struct v4l2_fract interval, GError **error)
{
    struct v4l2_streamparm rate = {.type = CAPTURE, .parm.capture.timeperframe = interval};
    struct v4l2_requestbuffers buffers = {BUFFERS, CAPTURE, V4L2_MEMORY_MMAP};
    int type = CAPTURE;

    stop(camera);
    if (!demand(camera, VIDIOC_S_PARM, &rate, error) ||
        !demand(camera, VIDIOC_REQBUFS, &buffers, error))
        return FALSE;
    camera->streaming = TRUE;
    camera->asked = interval;
    camera->interval = MAX(span_of(rate.parm.capture.timeperframe), span_of(interval));
    for (uint32_t i = 0; i < buffers.count; i++) {
        struct v4l2_buffer buffer = {.index = i, .type = CAPTURE, .memory = V4L2_MEMORY_MMAP};

        if (!demand(camera, VIDIOC_QBUF, &buffer, error))
            return FALSE;
    }
    camera->last_empty = oqc_clock_now(camera->clock);
    return demand(camera, VIDIOC_STREAMON, &type, error);
}

gboolean oqc_camera_check(OqcCamera *camera, GError **error)
{
    camera->locked = oqc_video_hold_controls(camera->video, &camera->lock, FALSE, error);
    return camera->locked;
}

gboolean oqc_camera_lock(OqcCamera *camera, const OqcCameraLock *lock, GError **error)
{
    if (camera->locked && lock->exposure == camera->lock.exposure &&
        lock->focus == camera->lock.focus && oqc_camera_check(camera, NULL))
        return TRUE;

    const struct v4l2_fract interval =
        choose_interval(camera, lock->exposure * OQC_CAMERA_EXPOSURE_UNIT);

    camera->lock = *lock;
    /* Some cameras forget their settings when the stream starts, so those come after. */
    camera->locked = ((camera->streaming && span_of(interval) == span_of(camera->asked)) ||
                      start(camera, interval, error)) &&
                     oqc_video_hold_controls(camera->video, lock, TRUE, error);
    camera->lost |= !camera->locked;
    camera->since = oqc_clock_now(camera->clock) + SETTLING;
    return camera->locked;
}

/* Gives a time at which the frame had not yet arrived, or -1 if none is waiting. */
static gboolean dequeue(OqcCamera *camera, struct v4l2_buffer *buffer, gint64 *arrival,
                        GError **error)
{
    const gint64 before = oqc_clock_now(camera->clock);

    *buffer = (struct v4l2_buffer){.type = CAPTURE, .memory = V4L2_MEMORY_MMAP};
    *arrival = -1;

    const int code = ask(camera, VIDIOC_DQBUF, buffer);

    if (code == EAGAIN) {
        camera->last_empty = before;
        return TRUE;
    }
    if (code != 0) {
        camera->lost = TRUE;
        return oqc_video_fail(code, error);
    }

    const gint64 stamp = buffer->timestamp.tv_sec * G_USEC_PER_SEC + buffer->timestamp.tv_usec;
    const gboolean trusted =
        (buffer->flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) == V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC &&
        stamp > 0 && stamp <= oqc_clock_now(camera->clock);

    /* With no stamp, its transfer may have begun a frame before it was last missed. */
    *arrival = trusted ? stamp : MAX(camera->last_empty - camera->interval, 0);
    return TRUE;
}

gboolean oqc_camera_mark(OqcCamera *camera, GError **error)
{
    struct v4l2_buffer buffer;
    gint64 arrival = 0;

    camera->since = MAX(camera->since, oqc_clock_now(camera->clock));
    /* Full buffers would wait for ever, and leave the camera nowhere to put a new frame. */
    for (int i = 0; i < VIDEO_MAX_FRAME && arrival >= 0; i++)
        if (!dequeue(camera, &buffer, &arrival, error) ||
            (arrival >= 0 && !demand(camera, VIDIOC_QBUF, &buffer, error)))
            return FALSE;
    return TRUE;
}

static guint64 digest_of(const uint8_t *data, size_t length)
{
    guint64 digest = length;

    for (size_t i = 0; i + sizeof digest <= length; i += sizeof digest) {
        guint64 word;

        memcpy(&word, data + i, sizeof word);
        digest = (digest ^ word ^ digest >> 32) * 0x100000001B3;
    }
    return digest;
}

static gboolean is_black(const OqcImage *image)
{
    for (int y = 0; y < image->height; y += 7)
        for (int x = 0; x < image->width; x += 7)
            if (oqc_image_grey(oqc_image_at(image, x, y)) > BLACK)
                return FALSE;
    return TRUE;
}

/* NULL for a frame that is damaged. A sensor's noise makes every lit frame differ from the last. */
static OqcImage *decode(OqcCamera *camera, const struct v4l2_buffer *buffer, gboolean *repeated)
{
    const OqcCameraInfo *info = &camera->info;
    size_t length = 0;
    const uint8_t *data = camera->video->ops->read(camera->video, buffer, &length);

    if (data == NULL || (buffer->flags & V4L2_BUF_FLAG_ERROR) != 0)
        return NULL;

    g_autoptr(OqcImage) image =
        info->compressed
            ? oqc_jpeg_decode(data, length, NULL)
            : oqc_yuyv_decode(data, length, info->width, info->height,
                              MAX(camera->format.bytesperline, 2 * camera->format.width), NULL);
    const guint64 digest = digest_of(data, length);

    if (image == NULL || image->width != info->width || image->height != info->height)
        return NULL;
    *repeated = digest == camera->last_digest && !is_black(image);
    camera->last_digest = digest;
    return g_steal_pointer(&image);
}

static OqcImage *give_up(OqcCamera *camera, OqcDriverError code, const char *message,
                         GError **error)
{
    camera->lost = TRUE;
    g_set_error_literal(error, OQC_DRIVER_ERROR, code, message);
    return NULL;
}

OqcImage *oqc_camera_take(OqcCamera *camera, GError **error)
{
    /* A frame is read out for one interval after its exposure ends. */
    const gint64 earliest =
        camera->since + camera->lock.exposure * OQC_CAMERA_EXPOSURE_UNIT + camera->interval;
    const gint64 deadline = MAX(earliest, oqc_clock_now(camera->clock)) + PATIENCE;

    g_return_val_if_fail(camera->streaming, NULL);
    for (int bad = 0; bad < MOST_BAD_FRAMES;) {
        g_autoptr(OqcImage) image = NULL;
        gboolean repeated = FALSE;
        struct v4l2_buffer buffer;
        gint64 arrival;

        if (!dequeue(camera, &buffer, &arrival, error))
            return NULL;
        if (arrival >= earliest) {
            image = decode(camera, &buffer, &repeated);
            bad += image == NULL;
        } else if (oqc_clock_now(camera->clock) > deadline) {
            return give_up(camera, OQC_DRIVER_ERROR_TIMEOUT,
                           _("The camera sends no new pictures. Unplug it and plug it in again."),
                           error);
        }
        if (arrival >= 0 ? !demand(camera, VIDIOC_QBUF, &buffer, error) ||
                               !oqc_clock_pulse(camera->clock, error)
                         : !oqc_clock_wait(camera->clock, POLL, error))
            return NULL;
        if (repeated)
            return give_up(camera, OQC_DRIVER_ERROR_PROTOCOL,
                           _("The camera's picture is frozen. Unplug it and plug it in again."),
                           error);
        if (image != NULL)
            return g_steal_pointer(&image);
    }
    return give_up(camera, OQC_DRIVER_ERROR_PROTOCOL,
                   _("The camera's pictures arrive cut short. Give it a USB port of its own, with "
                     "no hub."),
                   error);
}
