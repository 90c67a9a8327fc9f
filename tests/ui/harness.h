/* Runs the real window in the test's process, on an X server of its own, and works it with real key
 * presses and clicks. A critical warning ends the test.
 *
 * A `name` is what a person or a screen reader finds a widget by: the whole of its text, accessible
 * name or placeholder. A template's id works too. Names and texts are looked up in translation as
 * well. Whatever needs a widget waits for it, and fails by printing all that is on screen. */
#pragma once

#include "tests/support/test.h"
#include "ui/window.h"

/* Once in a test, before it starts any thread. The options are copied. Returns when the window has
 * settled. The screen is 1280x720, or $OQC_SCREEN; the language English, or $OQC_LANGUAGE. */
void oqc_ui_start(const OqcOptions *given);
/* Closes the window, if it is still open, and waits until it is gone. */
void oqc_ui_stop(void);
/* Lent. The window is NULL once it has closed. */
OqcWindow *oqc_ui_window(void);
OqcContext *oqc_ui_context(void);
/* Goes to a page of the QA desk, such as "lots". */
void oqc_ui_open_page(const char *name);

/* Whether any label, field or accessible name on screen contains `text`. */
gboolean oqc_ui_shows(const char *text);
void oqc_ui_wait_for(const char *text);
void oqc_ui_wait_gone(const char *text);
void oqc_ui_wait_until(gboolean (*holds)(gconstpointer data), gconstpointer data, const char *what);
/* Lets the window run for at least this long. */
void oqc_ui_run_for(guint milliseconds);
/* Waits until no job runs and the window has been drawn. */
void oqc_ui_settle(void);
/* The widget on screen in the front window, sensitive or not. Lent. */
GtkWidget *oqc_ui_find(const char *name);

/* Presses and releases a key such as "Return" or "<Control>q". */
void oqc_ui_key(const char *accelerator);
/* A run of presses ('v') and releases ('^') of one key, with no pause between them. */
void oqc_ui_key_strokes(const char *key, const char *strokes);
/* Types ASCII as fast as a scanner does; '\n' is Enter. */
void oqc_ui_type(const char *text);
/* Scrolls to the widget, waits until it is sensitive, and clicks it. A control is preferred to a
 * plain label of the same name. */
void oqc_ui_click(const char *name);
/* Clicks at this fraction of the widget's width and height. */
void oqc_ui_click_at(GtkWidget *widget, double x, double y);
/* Replaces the text of an entry, entry row, spin button or text view. ASCII is typed. */
void oqc_ui_fill(const char *name, const char *text);
/* Selects an item of a drop-down or combo row over a GtkStringList. */
void oqc_ui_choose(const char *name, const char *item);
/* Answers the file chooser that is open. */
void oqc_ui_choose_path(const char *path);

/* Fails if a control on screen lacks an accessible name, or the window does not fit the screen. */
void oqc_ui_check_screen(void);
/* Saves the screen as a PNG file. */
void oqc_ui_screenshot(const char *path);
/* oqc_ui_check_screen(), and if $OQC_SCREENSHOTS names a folder, NAME.png and NAME-dark.png there.
 */
void oqc_ui_look(const char *name);
