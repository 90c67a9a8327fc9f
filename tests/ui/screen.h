/* The harness's X server: its keyboard, pointer and picture. It has no window manager. */
#pragma once

#include <gtk/gtk.h>

/* Starts Xvfb, which ends with this process, and points $DISPLAY at it. The size is 1280x720
 * unless $OQC_SCREEN gives another. */
void oqc_screen_start(void);
void oqc_screen_get_size(int *width, int *height);
/* Gives the window the keyboard and centres it, as a window manager would. */
void oqc_screen_manage(GtkWindow *window);
/* A held key repeats only while this is on. */
void oqc_screen_set_repeating(gboolean on);
void oqc_screen_key(guint keyval, gboolean down);
gboolean oqc_screen_needs_shift(guint keyval);
/* At a point of the surface. */
void oqc_screen_click(GdkSurface *surface, int x, int y);
/* Returns when the server has dealt with all of the above. */
void oqc_screen_sync(void);
/* As 0xRRGGBB. */
guint32 oqc_screen_get_pixel(int x, int y);
void oqc_screen_save(const char *path);
