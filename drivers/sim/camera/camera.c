#include "drivers/sim/camera/camera.h"

#include <errno.h>
#include <math.h>

#include "drivers/camera/codec.h"
#include "drivers/camera/controls.h"

#define BUFFERS 4
#define HISTORY 8 /* pictures */
#define BEST_FOCUS 140
#define DEFOCUS_PER_STEP 0.008 /* cells */
#define PAGE 4096

const char *const oqc_sim_camera_fault_names[] = {
    "none",    "blurred",   "overexposed", "stray-light", "moved", "covered",   "frozen",
    "stalled", "unplugged", "truncated",   "automatic",   "dusty", "unstamped", NULL,
};

enum {
    EXPOSURE_MODE,
    EXPOSURE,
    GAIN,
    FOCUS_MODE,
    FOCUS,
    BALANCE_MODE,
    BALANCE,
    CONTROL_COUNT
};

/* From the kernel's camera control reference, with a common webcam's ranges. */
static const struct {
    uint32_t id;
    int32_t least, most, step, usual;
    int mode; /* the control that must be manual before this is set, or -1 */
} controls[CONTROL_COUNT] = {
    {V4L2_CID_EXPOSURE_AUTO, 0, 3, 1, V4L2_EXPOSURE_APERTURE_PRIORITY, -1},
    {V4L2_CID_EXPOSURE_ABSOLUTE, 3, 2047, 1, 250, EXPOSURE_MODE},
    {V4L2_CID_GAIN, 0, 255, 1, 64, -1},
    {V4L2_CID_FOCUS_AUTO, 0, 1, 1, 1, -1},
    {V4L2_CID_FOCUS_ABSOLUTE, 0, 250, 5, 0, FOCUS_MODE},
    {V4L2_CID_AUTO_WHITE_BALANCE, 0, 1, 1, 1, -1},
    {V4L2_CID_WHITE_BALANCE_TEMPERATURE, 2000, 6500, 1, 4000, BALANCE_MODE},
};

static const uint32_t frame_rates[] = {30, 15, 10, 5};

struct OqcSimCamera {
    OqcVideo video;
    OqcClock *clock;
    OqcSimOptics optics;
    OqcSimSeat seat;
    OqcSimCameraFault fault;
    gboolean gone; /* unplugged since it was opened */

    int32_t values[CONTROL_COUNT];
    uint32_t encoding;
    GTimeSpan interval;
    gboolean streaming;
    gint64 started;
    uint32_t n_buffers;
    uint32_t queue[BUFFERS]; /* indices, oldest first */
    uint32_t n_queued;
    gint64 arrivals[BUFFERS]; /* of each buffer's frame */
    gint64 last_arrival;
    GBytes *frame; /* the last that was read */

    struct {
        gint64 from;
        OqcGlassPicture picture;
    } history[HISTORY]; /* the newest first */
};

static void forget_settings(OqcSimCamera *camera)
{
    for (int i = 0; i < CONTROL_COUNT; i++)
        camera->values[i] = controls[i].usual;
}

static gboolean is_manual(const OqcSimCamera *camera, int mode)
{
    return camera->values[mode] == (mode == EXPOSURE_MODE ? V4L2_EXPOSURE_MANUAL : 0);
}

static int find_control(uint32_t id)
{
    for (int i = 0; i < CONTROL_COUNT; i++)
        if (controls[i].id == id)
            return i;
    return -1;
}

static int query_control(struct v4l2_queryctrl *about)
{
    const int i = find_control(about->id);

    if (i < 0)
        return EINVAL;
    about->minimum = controls[i].least;
    about->maximum = controls[i].most;
    about->step = controls[i].step;
    about->default_value = controls[i].usual;
    return 0;
}

static int use_control(OqcSimCamera *camera, struct v4l2_control *control, gboolean set)
{
    const int i = find_control(control->id);

    if (i < 0)
        return EINVAL;
    if (set && controls[i].mode >= 0 && !is_manual(camera, controls[i].mode))
        return EACCES;
    if (set)
        camera->values[i] = CLAMP(control->value, controls[i].least, controls[i].most) /
                            controls[i].step * controls[i].step;
    if (camera->fault == OQC_SIM_CAMERA_AUTOMATIC)
        camera->values[EXPOSURE_MODE] = controls[EXPOSURE_MODE].usual;
    control->value = camera->values[i];
    return 0;
}

static gboolean offers(const OqcSimCamera *camera, uint32_t encoding)
{
    return encoding == V4L2_PIX_FMT_YUYV ||
           (encoding == V4L2_PIX_FMT_MJPEG && camera->optics.compressed);
}

static uint32_t buffer_size(const OqcSimCamera *camera)
{
    return (2 * camera->optics.width * camera->optics.height + PAGE - 1) / PAGE * PAGE;
}

static int list_size(const OqcSimCamera *camera, struct v4l2_frmsizeenum *size)
{
    if (size->index > 1 || !offers(camera, size->pixel_format))
        return EINVAL;
    size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
    size->discrete.width = size->index == 0 ? 160 : camera->optics.width;
    size->discrete.height = size->index == 0 ? 120 : camera->optics.height;
    return 0;
}

static int list_interval(struct v4l2_frmivalenum *choice)
{
    if (choice->index >= G_N_ELEMENTS(frame_rates))
        return EINVAL;
    choice->type = V4L2_FRMIVAL_TYPE_DISCRETE;
    choice->discrete = (struct v4l2_fract){1, frame_rates[choice->index]};
    return 0;
}

static int set_format(OqcSimCamera *camera, struct v4l2_pix_format *format)
{
    if (camera->n_buffers > 0)
        return EBUSY;
    camera->encoding =
        offers(camera, format->pixelformat) ? format->pixelformat : V4L2_PIX_FMT_YUYV;
    *format = (struct v4l2_pix_format){
        .width = camera->optics.width,
        .height = camera->optics.height,
        .pixelformat = camera->encoding,
        .bytesperline = camera->encoding == V4L2_PIX_FMT_YUYV ? 2 * camera->optics.width : 0,
        .sizeimage = buffer_size(camera),
    };
    return 0;
}

static int set_rate(OqcSimCamera *camera, struct v4l2_fract *time)
{
    const double wanted = (double)time->denominator / MAX(time->numerator, 1);
    uint32_t rate = frame_rates[0];

    if (camera->streaming)
        return EBUSY;
    for (size_t i = 0; i < G_N_ELEMENTS(frame_rates); i++)
        rate = fabs(frame_rates[i] - wanted) < fabs(rate - wanted) ? frame_rates[i] : rate;
    *time = (struct v4l2_fract){1, rate};
    camera->interval = G_USEC_PER_SEC / rate;
    return 0;
}

/* A buffer gets the first frame that begins to arrive once it is queued and the earlier are full.
 */
static void schedule(OqcSimCamera *camera, uint32_t index)
{
    const gint64 free_at =
        MAX(oqc_clock_now(camera->clock), camera->last_arrival) - camera->started;

    camera->last_arrival =
        camera->started +
        ((free_at + camera->interval - 1) / camera->interval + 1) * camera->interval;
    camera->arrivals[index] = camera->last_arrival;
}

static int enqueue(OqcSimCamera *camera, const struct v4l2_buffer *buffer)
{
    if (buffer->index >= camera->n_buffers || camera->n_queued == camera->n_buffers)
        return EINVAL;
    camera->queue[camera->n_queued++] = buffer->index;
    if (camera->streaming)
        schedule(camera, buffer->index);
    return 0;
}

static int dequeue(OqcSimCamera *camera, struct v4l2_buffer *buffer)
{
    const gint64 arrival = camera->arrivals[camera->queue[0]];

    if (!camera->streaming)
        return EINVAL;
    if (camera->n_queued == 0 || arrival > oqc_clock_now(camera->clock) ||
        camera->fault == OQC_SIM_CAMERA_STALLED)
        return EAGAIN;
    buffer->index = camera->queue[0];
    buffer->sequence = (uint32_t)((arrival - camera->started) / camera->interval);
    if (camera->fault != OQC_SIM_CAMERA_UNSTAMPED) {
        buffer->flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
        buffer->timestamp.tv_sec = arrival / G_USEC_PER_SEC;
        buffer->timestamp.tv_usec = arrival % G_USEC_PER_SEC;
    }
    memmove(camera->queue, camera->queue + 1, --camera->n_queued * sizeof *camera->queue);
    return 0;
}

static int set_streaming(OqcSimCamera *camera, gboolean streaming)
{
    camera->streaming = streaming;
    camera->started = camera->last_arrival = oqc_clock_now(camera->clock);
    if (!streaming)
        camera->n_queued = 0;
    for (uint32_t i = 0; i < camera->n_queued; i++)
        schedule(camera, camera->queue[i]);
    forget_settings(camera);
    return 0;
}

static int request(OqcVideo *video, unsigned long number, void *argument)
{
    OqcSimCamera *camera = (OqcSimCamera *)video;
    struct v4l2_capability *about = argument;
    struct v4l2_requestbuffers *buffers = argument;
    struct v4l2_buffer *buffer = argument;

    if (camera->gone)
        return ENODEV;
    switch (number) {
    case VIDIOC_QUERYCAP:
        *about = (struct v4l2_capability){.driver = "uvcvideo", .card = "Virtual camera"};
        about->capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
        return 0;
    case VIDIOC_ENUM_FRAMESIZES:
        return list_size(camera, argument);
    case VIDIOC_ENUM_FRAMEINTERVALS:
        return list_interval(argument);
    case VIDIOC_S_FMT:
        return set_format(camera, &((struct v4l2_format *)argument)->fmt.pix);
    case VIDIOC_S_PARM:
        return set_rate(camera, &((struct v4l2_streamparm *)argument)->parm.capture.timeperframe);
    case VIDIOC_QUERYCTRL:
        return query_control(argument);
    case VIDIOC_G_CTRL:
    case VIDIOC_S_CTRL:
        return use_control(camera, argument, number == VIDIOC_S_CTRL);
    case VIDIOC_REQBUFS:
        if (camera->streaming)
            return EBUSY;
        camera->n_buffers = buffers->count = MIN(buffers->count, BUFFERS);
        return 0;
    case VIDIOC_QUERYBUF:
        buffer->length = buffer_size(camera);
        buffer->m.offset = buffer->index * buffer->length;
        return buffer->index < camera->n_buffers ? 0 : EINVAL;
    case VIDIOC_QBUF:
        return enqueue(camera, buffer);
    case VIDIOC_DQBUF:
        return dequeue(camera, buffer);
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
        return set_streaming(camera, number == VIDIOC_STREAMON);
    default:
        return ENOTTY;
    }
}

static void blend_history(const OqcSimCamera *camera, gint64 from, gint64 to,
                          OqcGlassPicture *blend)
{
    gint64 end = to;

    *blend = (OqcGlassPicture){camera->history[0].picture.width, camera->history[0].picture.height};
    for (int i = 0; i < HISTORY && end > from; i++) {
        const gint64 start = i + 1 < HISTORY ? CLAMP(camera->history[i].from, from, end) : from;
        const int share = (int)(256 * (end - start) / (to - from));

        for (int y = 0; y < blend->height && share > 0; y++)
            for (int x = 0; x < blend->width; x++)
                blend->levels[y][x] +=
                    (uint8_t)(camera->history[i].picture.levels[y][x] * share / 256);
        end = start;
    }
}

static OqcImage *expose(const OqcSimCamera *camera, gint64 arrival)
{
    const OqcSimCameraFault fault = camera->fault;
    const GTimeSpan exposure = MIN(camera->values[EXPOSURE] * 100, camera->interval);
    const gint64 end = arrival - camera->interval;
    OqcSimOptics optics = camera->optics;
    OqcSimSeat seat = camera->seat;
    OqcSimShot shot = {(double)exposure / G_USEC_PER_SEC, 0,
                       (guint32)(arrival ^ (gint64)(seat.ripple_phase * 1e8))};
    OqcGlassPicture picture;

    blend_history(camera, end - exposure, end, &picture);
    optics.sensitivity *= 1 + camera->values[GAIN] / 32.0;
    if (is_manual(camera, FOCUS_MODE))
        shot.defocus = fmin(DEFOCUS_PER_STEP * ABS(camera->values[FOCUS] - BEST_FOCUS), 1);
    shot.defocus += fault == OQC_SIM_CAMERA_BLURRED ? 0.65 : 0;
    optics.sensitivity *= fault == OQC_SIM_CAMERA_OVEREXPOSED ? 3 : fault != OQC_SIM_CAMERA_COVERED;
    optics.ambient += fault == OQC_SIM_CAMERA_STRAY_LIGHT ? 0.2 : 0;
    optics.x += fault == OQC_SIM_CAMERA_MOVED ? 0.04 : 0;
    if (fault == OQC_SIM_CAMERA_DUSTY)
        seat.specks[seat.n_specks++] = (OqcSimSpeck){12.05, 7.1, 0.65, 1};
    return oqc_sim_render(&optics, &seat, &picture, &shot);
}

/* BT.601, with luma from 16 to 235. */
static GBytes *pack_yuyv(const OqcImage *image)
{
    const size_t count = (size_t)image->width * image->height;
    uint8_t *data = g_malloc(2 * count);

    for (size_t i = 0; i < count; i++) {
        const uint8_t *pixel = image->pixels + OQC_IMAGE_CHANNELS * i;
        const int chroma = i % 2 == 0 ? -38 * pixel[0] - 74 * pixel[1] + 112 * pixel[2]
                                      : 112 * pixel[0] - 94 * pixel[1] - 18 * pixel[2];

        data[2 * i] = (uint8_t)(16 + (66 * pixel[0] + 129 * pixel[1] + 25 * pixel[2] + 128) / 256);
        data[2 * i + 1] = (uint8_t)((chroma + 128 * 257) / 256);
    }
    return g_bytes_new_take(data, 2 * count);
}

/* A frame is drawn only if it is read, since most are thrown away unseen. */
static const uint8_t *read_buffer(OqcVideo *video, const struct v4l2_buffer *buffer, size_t *length)
{
    OqcSimCamera *camera = (OqcSimCamera *)video;

    if (camera->fault != OQC_SIM_CAMERA_FROZEN || camera->frame == NULL) {
        g_autoptr(OqcImage) image = expose(camera, camera->arrivals[buffer->index]);

        g_clear_pointer(&camera->frame, g_bytes_unref);
        camera->frame = camera->encoding == V4L2_PIX_FMT_MJPEG
                            ? oqc_jpeg_encode(image, camera->optics.quality)
                            : pack_yuyv(image);
    }

    const uint8_t *data = g_bytes_get_data(camera->frame, length);

    *length = MIN(*length, buffer_size(camera));
    if (camera->fault == OQC_SIM_CAMERA_TRUNCATED)
        *length = *length * 3 / 4;
    return data;
}

static void unmap(OqcVideo *video)
{
}

static void close_node(OqcVideo *video)
{
    OqcSimCamera *camera = (OqcSimCamera *)video;

    set_streaming(camera, FALSE);
    camera->n_buffers = 0;
}

OqcSimCamera *oqc_sim_camera_new(OqcClock *clock, const OqcSimOptics *optics)
{
    static const OqcVideoOps ops = {request, read_buffer, unmap, close_node};
    OqcSimCamera *camera = g_new0(OqcSimCamera, 1);

    camera->video.ops = &ops;
    camera->clock = clock;
    camera->optics = *optics;
    camera->seat = oqc_sim_seat_for(&(OqcSimModule){.width = 1, .height = 1, .cie_x = 0.3}, 0);
    camera->interval = G_USEC_PER_SEC / frame_rates[0];
    forget_settings(camera);
    return camera;
}

void oqc_sim_camera_free(OqcSimCamera *camera)
{
    if (camera == NULL)
        return;
    g_clear_pointer(&camera->frame, g_bytes_unref);
    g_free(camera);
}

OqcVideo *oqc_sim_camera_open(OqcSimCamera *camera, GError **error)
{
    camera->gone = camera->fault == OQC_SIM_CAMERA_UNPLUGGED;
    if (!camera->gone)
        return &camera->video;
    oqc_video_fail(ENODEV, error);
    return NULL;
}

gboolean oqc_sim_camera_is_streaming(const OqcSimCamera *camera)
{
    return camera->streaming;
}

void oqc_sim_camera_set_optics(OqcSimCamera *camera, const OqcSimOptics *optics)
{
    camera->optics = *optics;
}

void oqc_sim_camera_set_fault(OqcSimCamera *camera, OqcSimCameraFault fault)
{
    camera->fault = fault;
    camera->gone |= fault == OQC_SIM_CAMERA_UNPLUGGED;
}

void oqc_sim_camera_set_seat(OqcSimCamera *camera, const OqcSimSeat *seat)
{
    camera->seat = *seat;
    camera->seat.n_specks = MIN(seat->n_specks, OQC_SIM_MAX_SPECKS - 1);
}

void oqc_sim_camera_show(OqcSimCamera *camera, const OqcGlassPicture *picture)
{
    if (memcmp(picture, &camera->history[0].picture, sizeof *picture) == 0)
        return;
    memmove(camera->history + 1, camera->history, (HISTORY - 1) * sizeof *camera->history);
    camera->history[0].from = oqc_clock_now(camera->clock);
    camera->history[0].picture = *picture;
}
