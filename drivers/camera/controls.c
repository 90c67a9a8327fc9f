#include "drivers/camera/controls.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#include "drivers/common/error.h"

typedef enum {
    WANT_VALUE,
    WANT_LEAST,
    WANT_DEFAULT,
    WANT_EXPOSURE,
    WANT_FOCUS,
} Want;

typedef struct {
    uint32_t id;
    const char *name; /* as v4l2-ctl has it */
    Want want;
    int32_t value;
    gboolean required;
} Control;

/* Each mode comes before its value, which a camera refuses while the mode is automatic. */
static const Control controls[] = {
    {V4L2_CID_EXPOSURE_AUTO, "auto_exposure", WANT_VALUE, V4L2_EXPOSURE_MANUAL, TRUE},
    {V4L2_CID_EXPOSURE_AUTO_PRIORITY, "exposure_dynamic_framerate", WANT_VALUE, 0},
    {V4L2_CID_EXPOSURE_ABSOLUTE, "exposure_time_absolute", WANT_EXPOSURE, 0, TRUE},
    {V4L2_CID_AUTOGAIN, "gain_automatic", WANT_VALUE, 0},
    {V4L2_CID_GAIN, "gain", WANT_LEAST},
    {V4L2_CID_FOCUS_AUTO, "focus_automatic_continuous", WANT_VALUE, 0},
    {V4L2_CID_FOCUS_ABSOLUTE, "focus_absolute", WANT_FOCUS},
    {V4L2_CID_AUTO_WHITE_BALANCE, "white_balance_automatic", WANT_VALUE, 0},
    {V4L2_CID_WHITE_BALANCE_TEMPERATURE, "white_balance_temperature", WANT_DEFAULT},
    {V4L2_CID_SHARPNESS, "sharpness", WANT_LEAST},
    {V4L2_CID_BACKLIGHT_COMPENSATION, "backlight_compensation", WANT_LEAST},
    {V4L2_CID_BRIGHTNESS, "brightness", WANT_DEFAULT},
    {V4L2_CID_CONTRAST, "contrast", WANT_DEFAULT},
    {V4L2_CID_SATURATION, "saturation", WANT_DEFAULT},
    {V4L2_CID_GAMMA, "gamma", WANT_DEFAULT},
};

gboolean oqc_video_fail(int code, GError **error)
{
    if (code == ENODEV || code == ENXIO || code == EIO)
        g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_DISCONNECTED,
                            _("The camera was unplugged. Check its cable."));
    else if (code == EBUSY)
        g_set_error_literal(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_UNAVAILABLE,
                            _("Another program is using the camera. Close it."));
    else
        g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                    _("The camera refused a request: %s. Plug it straight into the computer, or "
                      "try another camera."),
                    g_strerror(code));
    return FALSE;
}

static int query(OqcVideo *video, uint32_t id, struct v4l2_queryctrl *about)
{
    *about = (struct v4l2_queryctrl){.id = id};

    const int code = video->ops->request(video, VIDIOC_QUERYCTRL, about);

    return code == 0 && (about->flags & V4L2_CTRL_FLAG_DISABLED) != 0 ? EINVAL : code;
}

OqcCameraRange oqc_video_get_range(OqcVideo *video, uint32_t id)
{
    struct v4l2_queryctrl about;

    if (query(video, id, &about) != 0)
        return (OqcCameraRange){0};
    return (OqcCameraRange){about.minimum, about.maximum, MAX(about.step, 1)};
}

static int32_t wanted_value(const Control *control, const struct v4l2_queryctrl *about,
                            const OqcCameraLock *lock)
{
    switch (control->want) {
    case WANT_LEAST:
        return about->minimum;
    case WANT_DEFAULT:
        return about->default_value;
    case WANT_EXPOSURE:
        return lock->exposure;
    case WANT_FOCUS:
        return lock->focus;
    default:
        return control->value;
    }
}

static gboolean refuse(const Control *control, GError **error)
{
    g_set_error(error, OQC_DRIVER_ERROR, OQC_DRIVER_ERROR_REFUSED,
                _("The camera does not hold its setting “%s”. Close other programs that use it, or "
                  "use a camera whose exposure can be set by hand."),
                control->name);
    return FALSE;
}

static gboolean hold(OqcVideo *video, const Control *control, const OqcCameraLock *lock,
                     gboolean set, GError **error)
{
    struct v4l2_queryctrl about;
    int code = query(video, control->id, &about);

    if (code == EINVAL || code == ENOTTY)
        return !control->required || refuse(control, error);

    const int32_t wanted = wanted_value(control, &about, lock);
    struct v4l2_control value = {control->id, wanted};

    if (code == 0 && set)
        code = video->ops->request(video, VIDIOC_S_CTRL, &value);
    /* What counts is the value that it has, whether or not it would take ours. */
    if (code == 0 || code == EINVAL || code == ERANGE || code == EACCES)
        code = video->ops->request(video, VIDIOC_G_CTRL, &value);
    if (code != 0)
        return oqc_video_fail(code, error);
    return value.value == wanted || refuse(control, error);
}

gboolean oqc_video_hold_controls(OqcVideo *video, const OqcCameraLock *lock, gboolean set,
                                 GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(controls); i++)
        if (!hold(video, &controls[i], lock, set, error))
            return FALSE;
    return TRUE;
}
