#include "tests/ui/screen.h"

#include <X11/XKBlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <gdk/x11/gdkx.h>
#include <glib-unix.h>
#include <sys/prctl.h>

#include "tests/support/test.h"

static Display *display;

static void end_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    /* Out of the group that Check kills, so that it can remove its socket. */
    setpgid(0, 0);
}

void oqc_screen_start(void)
{
    const char *size = g_getenv("OQC_SCREEN");
    g_autofree char *geometry = g_strconcat(size != NULL ? size : "1280x720", "x24", NULL);
    const char *argv[] = {"Xvfb",   "-displayfd", "1",   "-screen", "0",
                          geometry, "-nolisten",  "tcp", "-r",      "-extension",
                          "GLX",    "-noreset",   NULL};
    g_autoptr(GError) error = NULL;
    char name[16] = ":";
    int out = -1;

    g_spawn_async_with_pipes(NULL, (char **)argv, NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                 G_SPAWN_STDERR_TO_DEV_NULL,
                             end_with_parent, NULL, NULL, NULL, &out, NULL, &error);
    assert_no_error(error);
    for (size_t i = 1; i < sizeof name - 1 && name[i - 1] != '\n'; i++)
        ck_assert_msg(read(out, &name[i], 1) == 1, "Xvfb did not start");
    close(out);
    g_setenv("DISPLAY", g_strchomp(name), TRUE);
    display = XOpenDisplay(name);
    ck_assert_ptr_nonnull(display);
    XAutoRepeatOff(display);
    XTestFakeMotionEvent(display, 0, 0, 0, CurrentTime);
    XSync(display, False);
}

void oqc_screen_get_size(int *width, int *height)
{
    *width = DisplayWidth(display, 0);
    *height = DisplayHeight(display, 0);
}

void oqc_screen_manage(GtkWindow *window)
{
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    const Window id = gdk_x11_surface_get_xid(surface);
    XWindowAttributes attributes;
    Window focus = None;
    int revert = 0;

    gdk_display_sync(gdk_surface_get_display(surface));
    XGetWindowAttributes(display, id, &attributes);
    if (attributes.map_state != IsViewable)
        return;
    const int x = MAX(0, (DisplayWidth(display, 0) - attributes.width) / 2);
    const int y = MAX(0, (DisplayHeight(display, 0) - attributes.height) / 2);

    if (attributes.x != x || attributes.y != y)
        XMoveWindow(display, id, x, y);
    XGetInputFocus(display, &focus, &revert);
    if (focus != id)
        XSetInputFocus(display, id, RevertToNone, CurrentTime);
    XSync(display, False);
}

void oqc_screen_set_repeating(gboolean on)
{
    XkbSetAutoRepeatRate(display, XkbUseCoreKbd, 100, 80);
    (on ? XAutoRepeatOn : XAutoRepeatOff)(display);
    XSync(display, False);
}

void oqc_screen_key(guint keyval, gboolean down)
{
    const KeyCode code = XKeysymToKeycode(display, keyval);

    ck_assert_msg(code != 0, "the keyboard has no key %s", gdk_keyval_name(keyval));
    XTestFakeKeyEvent(display, code, down, CurrentTime);
}

gboolean oqc_screen_needs_shift(guint keyval)
{
    return XkbKeycodeToKeysym(display, XKeysymToKeycode(display, keyval), 0, 0) != keyval;
}

void oqc_screen_click(GdkSurface *surface, int x, int y)
{
    Window child = None;

    XTranslateCoordinates(display, gdk_x11_surface_get_xid(surface), DefaultRootWindow(display), x,
                          y, &x, &y, &child);
    XTestFakeMotionEvent(display, 0, x, y, CurrentTime);
    XTestFakeButtonEvent(display, Button1, True, CurrentTime);
    XTestFakeButtonEvent(display, Button1, False, CurrentTime);
}

void oqc_screen_sync(void)
{
    XSync(display, False);
}

guint32 oqc_screen_get_pixel(int x, int y)
{
    XImage *image = XGetImage(display, DefaultRootWindow(display), x, y, 1, 1, AllPlanes, ZPixmap);
    const guint32 pixel = (guint32)XGetPixel(image, 0, 0) & 0xffffff;

    XDestroyImage(image);
    return pixel;
}

void oqc_screen_save(const char *path)
{
    XImage *image = XGetImage(display, DefaultRootWindow(display), 0, 0, DisplayWidth(display, 0),
                              DisplayHeight(display, 0), AllPlanes, ZPixmap);
    cairo_surface_t *surface =
        cairo_image_surface_create_for_data((unsigned char *)image->data, CAIRO_FORMAT_RGB24,
                                            image->width, image->height, image->bytes_per_line);

    ck_assert_msg(cairo_surface_write_to_png(surface, path) == CAIRO_STATUS_SUCCESS,
                  "cannot write %s", path);
    cairo_surface_destroy(surface);
    XDestroyImage(image);
}
