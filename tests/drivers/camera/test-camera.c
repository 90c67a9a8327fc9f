/* The driver on a device node under umockdev, with real ioctls, mmap and time. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "drivers/camera/camera.h"
#include "drivers/camera/codec.h"
#include "drivers/common/error.h"
#include "drivers/sim/camera/camera.h"
#include "tests/support/mock/bed.h"
#include "tests/support/test.h"

#define NODE "/dev/video0"
#define WIDTH 320
#define HEIGHT 240

static const OqcCameraLock lock = {.exposure = 300, .focus = 140};

typedef struct {
    OqcMockBed *bed;
    OqcClock *clock;
    GMutex mutex; /* of `device`, which umockdev's thread uses too */
    OqcSimCamera *device;
    OqcVideo *video;
    int file; /* the node is a plain file, so that both sides can reach the buffers */
    OqcCamera *camera;
} Rig;

static Rig rig;

static int answer(gpointer data, gulong request, void *argument)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&rig.mutex);
    const OqcVideoOps *ops = rig.video->ops;
    const int code = ops->request(rig.video, request, argument);

    if (code == 0 && request == VIDIOC_DQBUF) {
        struct v4l2_buffer *buffer = argument;
        size_t length;
        const uint8_t *bytes = ops->read(rig.video, buffer, &length);

        ops->request(rig.video, VIDIOC_QUERYBUF, buffer);
        buffer->bytesused = (uint32_t)length;
        if (pwrite(rig.file, bytes, length, buffer->m.offset) < 0)
            return errno;
    }
    return code;
}

static void set_fault(OqcSimCameraFault fault)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&rig.mutex);

    oqc_sim_camera_set_fault(rig.device, fault);
}

static void show(uint8_t level)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&rig.mutex);
    OqcGlassPicture picture = {32, 16};

    memset(picture.levels, level, sizeof picture.levels);
    oqc_sim_camera_show(rig.device, &picture);
}

static void plug_in(gboolean compressed)
{
    OqcSimOptics optics = oqc_sim_optics_usual();
    g_autoptr(GError) error = NULL;

    optics.width = WIDTH;
    optics.height = HEIGHT;
    optics.compressed = compressed;
    optics.sensitivity = 1.5;
    rig = (Rig){.bed = oqc_mock_bed_new(), .clock = oqc_clock_new_real()};
    rig.device = oqc_sim_camera_new(rig.clock, &optics);
    rig.video = oqc_sim_camera_open(rig.device, NULL);

    g_autofree char *real = oqc_mock_bed_locate(rig.bed, NODE);

    rig.file = open(real, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    ck_assert_int_eq(ftruncate(rig.file, (off_t)16 * WIDTH * HEIGHT), 0);
    oqc_mock_bed_attach(rig.bed, NODE, answer, NULL);
    show(230);

    OqcVideo *video = oqc_video_open(NODE, &error);

    assert_no_error(error);
    rig.camera = oqc_camera_open(video, rig.clock, &error);
    assert_no_error(error);
}

static void unplug(void)
{
    oqc_camera_close(rig.camera);
    oqc_mock_bed_detach(rig.bed, NODE);
    close(rig.file);
    oqc_sim_camera_free(rig.device);
    oqc_clock_free(rig.clock);
    oqc_mock_bed_free(rig.bed);
}

/* Of the middle of the glass; -1 with an error. */
static int take_grey(GError **error)
{
    g_autoptr(OqcImage) frame =
        oqc_camera_mark(rig.camera, error) ? oqc_camera_take(rig.camera, error) : NULL;
    int sum = 0;

    for (int i = 0; frame != NULL && i < 400; i++)
        sum += oqc_image_grey(oqc_image_at(frame, WIDTH / 2 + i % 20, HEIGHT / 2 + i / 20));
    return frame != NULL ? sum / 400 : -1;
}

START_TEST(no_frame_is_from_before_the_change)
{
    plug_in(_i != 0);
    set_fault(_i == 2 ? OQC_SIM_CAMERA_UNSTAMPED : OQC_SIM_CAMERA_SOUND);
    ck_assert_int_eq(oqc_camera_get_info(rig.camera)->width, WIDTH);
    ck_assert_int_eq(oqc_camera_get_info(rig.camera)->compressed, _i != 0);
    ck_assert(oqc_camera_lock(rig.camera, &lock, NULL));
    ck_assert_int_gt(take_grey(NULL), 120);
    /* Every buffer fills with the old picture. */
    g_usleep(200 * G_TIME_SPAN_MILLISECOND);
    show(0);
    ck_assert_int_lt(take_grey(NULL), 25);
    show(230);
    ck_assert_int_gt(take_grey(NULL), 120);
    unplug();
}
END_TEST

START_TEST(settings_are_locked_and_read_back)
{
    static const struct v4l2_control wanted[] = {
        {V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL},
        {V4L2_CID_EXPOSURE_ABSOLUTE, 300},
        {V4L2_CID_GAIN, 0},
        {V4L2_CID_FOCUS_AUTO, 0},
        {V4L2_CID_FOCUS_ABSOLUTE, 140},
        {V4L2_CID_AUTO_WHITE_BALANCE, 0},
    };
    g_autoptr(GError) error = NULL;

    plug_in(TRUE);
    ck_assert(oqc_camera_lock(rig.camera, &lock, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(wanted); i++) {
        struct v4l2_control control = {wanted[i].id, -1};

        ck_assert_int_eq(answer(NULL, VIDIOC_G_CTRL, &control), 0);
        ck_assert_int_eq(control.value, wanted[i].value);
    }
    /* Another program turns the gain up. */
    ck_assert_int_eq(answer(NULL, VIDIOC_S_CTRL, &(struct v4l2_control){V4L2_CID_GAIN, 9}), 0);
    ck_assert(!oqc_camera_check(rig.camera, NULL));
    ck_assert(oqc_camera_lock(rig.camera, &lock, NULL));
    set_fault(OQC_SIM_CAMERA_AUTOMATIC);
    ck_assert(!oqc_camera_lock(rig.camera, &lock, &error));
    assert_contains(error->message, "auto_exposure");
    unplug();
}
END_TEST

START_TEST(a_failing_camera_gives_no_frame)
{
    static const struct {
        OqcSimCameraFault fault;
        gboolean compressed;
        OqcDriverError code;
    } cases[] = {
        {OQC_SIM_CAMERA_TRUNCATED, TRUE, OQC_DRIVER_ERROR_PROTOCOL},
        {OQC_SIM_CAMERA_TRUNCATED, FALSE, OQC_DRIVER_ERROR_PROTOCOL},
        {OQC_SIM_CAMERA_UNPLUGGED, TRUE, OQC_DRIVER_ERROR_DISCONNECTED},
    };
    g_autoptr(GError) error = NULL;

    plug_in(cases[_i].compressed);
    ck_assert(oqc_camera_lock(rig.camera, &lock, NULL));
    set_fault(cases[_i].fault);
    ck_assert_int_eq(take_grey(&error), -1);
    ck_assert(g_error_matches(error, OQC_DRIVER_ERROR, cases[_i].code));
    ck_assert(!oqc_camera_answers(rig.camera));
    unplug();
}
END_TEST

START_TEST(cameras_are_listed_and_other_devices_refused)
{
    g_autoptr(OqcMockBed) bed = oqc_mock_bed_new();
    g_autoptr(GError) error = NULL;

    oqc_mock_bed_put_file(bed, "/dev/v4l/by-id/usb-Maker_Cam-video-index0", "");
    oqc_mock_bed_put_file(bed, "/dev/v4l/by-id/usb-Maker_Cam-video-index1", "");

    g_auto(GStrv) paths = oqc_video_list();

    ck_assert_uint_eq(g_strv_length(paths), 1);
    ck_assert_ptr_null(oqc_video_open("/dev/video7", NULL));
    ck_assert_ptr_null(oqc_camera_open(oqc_video_open(paths[0], NULL), NULL, &error));
    assert_contains(error->message, "neither MJPEG nor YUYV");
}
END_TEST

/* BT.601's own figures for full red, and for black. */
START_TEST(yuyv_is_read_with_its_narrow_range)
{
    static const uint8_t bytes[] = {81, 90, 81, 240, 16, 128, 16, 128};
    g_autoptr(OqcImage) image = oqc_yuyv_decode(bytes, sizeof bytes, 4, 1, sizeof bytes, NULL);

    ck_assert(image->pixels[0] >= 254 && image->pixels[1] <= 1 && image->pixels[2] <= 1);
    ck_assert_int_eq(oqc_image_grey(oqc_image_at(image, 3, 0)), 0);
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("camera-driver");
    TCase *node = oqc_test_case(suite, "node");

    tcase_add_loop_test(node, no_frame_is_from_before_the_change, 0, 3);
    tcase_add_test(node, settings_are_locked_and_read_back);
    tcase_add_loop_test(node, a_failing_camera_gives_no_frame, 0, 3);
    tcase_add_test(node, cameras_are_listed_and_other_devices_refused);
    tcase_add_test(node, yuyv_is_read_with_its_narrow_range);
    return suite;
}
