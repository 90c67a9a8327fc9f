#include "tests/ui/harness.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "tests/ui/screen.h"
#include "tests/ui/tree.h"
#include "ui/application.h"

/* Only a fault should reach this, however loaded the machine is. */
#define PATIENCE (45 * G_TIME_SPAN_SECOND)
#define POLL_MILLISECONDS 10

static OqcOptions options;
static AdwApplication *application;
static OqcWindow *window; /* weak */

static gboolean file_chooser_was_open;

/* GTK's file chooser leaks, in frames that cannot be told from ours. So a test that opens one goes
 * without LeakSanitizer, which asks this at the end. */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    return file_chooser_was_open;
}

static gboolean ring_cb(gpointer rung)
{
    *(gboolean *)rung = TRUE;
    return G_SOURCE_REMOVE;
}

void oqc_ui_run_for(guint milliseconds)
{
    gboolean rung = FALSE;

    g_timeout_add(milliseconds, ring_cb, &rung);
    while (!rung)
        g_main_context_iteration(NULL, TRUE);
}

void oqc_ui_wait_until(gboolean (*holds)(gconstpointer data), gconstpointer data, const char *what)
{
    const gint64 end = g_get_monotonic_time() + PATIENCE;

    while (!holds(data)) {
        if (g_get_monotonic_time() > end) {
            g_autofree char *all = oqc_tree_read_all();

            g_printerr("The screen shows:\n%s", all);
            ck_abort_msg("waited in vain for: %s", what);
        }
        oqc_ui_run_for(POLL_MILLISECONDS);
    }
}

/* Hands the window all the input that has been sent. */
static void deliver(void)
{
    oqc_screen_sync();
    gdk_display_sync(gdk_display_get_default());
    for (int i = 0; i < 1000 && g_main_context_iteration(NULL, FALSE); i++)
        continue;
}

static gboolean is_set(gconstpointer flag)
{
    return *(const gboolean *)flag;
}

static void painted_cb(GdkFrameClock *clock, gboolean *painted)
{
    *painted = TRUE;
}

static gboolean front_is_mapped(gconstpointer unused)
{
    GtkWindow *front = oqc_tree_front_window();

    return front == NULL || (gtk_widget_get_mapped(GTK_WIDGET(front)) &&
                             gdk_surface_get_mapped(gtk_native_get_surface(GTK_NATIVE(front))));
}

static void draw_frame(void)
{
    gboolean painted = FALSE;

    oqc_ui_wait_until(front_is_mapped, NULL, "a window");
    GtkWindow *front = oqc_tree_front_window();
    if (front == NULL)
        return;
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(GTK_WIDGET(front)));
    g_object_ref(front);
    g_signal_connect(clock, "after-paint", G_CALLBACK(painted_cb), &painted);
    g_signal_connect(front, "unmap", G_CALLBACK(painted_cb), &painted);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    oqc_ui_wait_until(is_set, &painted, "a frame");
    g_signal_handlers_disconnect_by_data(clock, &painted);
    g_signal_handlers_disconnect_by_data(front, &painted);
    g_object_unref(front);
}

static void focus_front(void)
{
    oqc_ui_wait_until(front_is_mapped, NULL, "a window");
    if (oqc_tree_front_window() != NULL)
        oqc_screen_manage(oqc_tree_front_window());
    deliver();
}

static gboolean is_idle(gconstpointer unused)
{
    if (window == NULL)
        return TRUE;
    return oqc_ui_context() != NULL ? oqc_context_is_idle(oqc_ui_context())
                                    : !oqc_ui_shows("Please wait");
}

void oqc_ui_settle(void)
{
    focus_front();
    do {
        oqc_ui_wait_until(is_idle, NULL, "the jobs to end");
        draw_frame();
    } while (!is_idle(NULL));
}

/* Debian 13 translates nothing under C.UTF-8, and a minimal system has no other locale. */
static void offer_chinese_locale(void)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "locales", NULL);
    g_autofree char *link = g_build_filename(folder, "zh_CN.UTF-8", NULL);

    ck_assert_int_eq(g_mkdir_with_parents(folder, 0700), 0);
    ck_assert(symlink("/usr/lib/locale/C.utf8", link) == 0 || errno == EEXIST);
    g_setenv("LOCPATH", folder, TRUE);
}

void oqc_ui_start(const OqcOptions *given)
{
    static const char *const environment[][2] = {
        {"GDK_BACKEND", "x11"},
#if GTK_CHECK_VERSION(4, 16, 0)
        {"GDK_DISABLE", "gl,vulkan"},
#else
        {"GDK_DEBUG", "gl-disable"},
#endif
        {"GDK_SCALE", "1"},
        {"GSK_RENDERER", "cairo"},
        {"GTK_A11Y", "test"},
        {"GTK_IM_MODULE", "gtk-im-context-simple"},
        {"GSETTINGS_BACKEND", "memory"},
        {"GIO_USE_VFS", "local"},
        {"GIO_USE_VOLUME_MONITOR", "unix"},
        {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"ADW_DISABLE_PORTAL", "1"},
        {"CANBERRA_DRIVER", "null"},
    };
    g_autoptr(GError) error = NULL;
    int width = 0, height = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(environment); i++)
        g_setenv(environment[i][0], environment[i][1], TRUE);
    offer_chinese_locale();
    if (g_getenv("OQC_LANGUAGE") != NULL) {
        g_setenv("LANGUAGE", g_getenv("OQC_LANGUAGE"), TRUE);
        g_setenv("LC_ALL", "zh_CN.UTF-8", TRUE);
    }
    /* A file chooser records it among the recent files. */
    g_set_prgname("oqc-station");
    g_setenv("XDG_CACHE_HOME", g_get_user_data_dir(), TRUE);
    oqc_screen_start();
    options = *given;
    application = oqc_application_new(&options);
    g_application_register(G_APPLICATION(application), NULL, &error);
    assert_no_error(error);
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, "gtk-double-click-time", 0, "gtk-font-name", "Cantarell 11",
                 "gtk-decoration-layout", ":close", NULL);
    g_set_weak_pointer(&window, oqc_window_new(GTK_APPLICATION(application), &options));
    oqc_screen_get_size(&width, &height);
    gtk_window_set_default_size(GTK_WINDOW(window), width, height);
    gtk_window_set_decorated(GTK_WINDOW(window), FALSE);
    gtk_window_present(GTK_WINDOW(window));
    oqc_ui_settle();
}

static gboolean is_closed(gconstpointer unused)
{
    return gtk_application_get_windows(GTK_APPLICATION(application)) == NULL;
}

void oqc_ui_stop(void)
{
    if (!is_closed(NULL))
        oqc_window_quit(window);
    oqc_ui_wait_until(is_closed, NULL, "the window to close");
    deliver();
}

OqcWindow *oqc_ui_window(void)
{
    return is_closed(NULL) ? NULL : window;
}

OqcContext *oqc_ui_context(void)
{
    return oqc_window_get_context(window);
}

void oqc_ui_open_page(const char *name)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", name);
    oqc_ui_settle();
}

gboolean oqc_ui_shows(const char *text)
{
    g_autofree char *all = oqc_tree_read_all();

    return strstr(all, text) != NULL || strstr(all, _(text)) != NULL;
}

static gboolean is_shown(gconstpointer text)
{
    return oqc_ui_shows(text);
}

static gboolean is_gone(gconstpointer text)
{
    return !oqc_ui_shows(text);
}

void oqc_ui_wait_for(const char *text)
{
    oqc_ui_wait_until(is_shown, text, text);
}

void oqc_ui_wait_gone(const char *text)
{
    g_autofree char *what = g_strconcat("the end of ", text, NULL);

    oqc_ui_wait_until(is_gone, text, what);
}

static gboolean is_found(gconstpointer name)
{
    return oqc_tree_find(name, oqc_tree_is_control) != NULL;
}

GtkWidget *oqc_ui_find(const char *name)
{
    oqc_ui_wait_until(is_found, name, name);
    return oqc_tree_find(name, oqc_tree_is_control);
}

static void stroke(guint keyval, GdkModifierType modifiers)
{
    static const guint keys[][2] = {{GDK_SHIFT_MASK, GDK_KEY_Shift_L},
                                    {GDK_CONTROL_MASK, GDK_KEY_Control_L},
                                    {GDK_ALT_MASK, GDK_KEY_Alt_L}};

    if (oqc_screen_needs_shift(keyval))
        modifiers |= GDK_SHIFT_MASK;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (modifiers & keys[i][0])
            oqc_screen_key(keys[i][1], TRUE);
    }
    oqc_screen_key(keyval, TRUE);
    oqc_screen_key(keyval, FALSE);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (modifiers & keys[i][0])
            oqc_screen_key(keys[i][1], FALSE);
    }
}

void oqc_ui_key(const char *accelerator)
{
    GdkModifierType modifiers = 0;
    guint keyval = 0;

    ck_assert_msg(gtk_accelerator_parse(accelerator, &keyval, &modifiers), "no key %s",
                  accelerator);
    focus_front();
    stroke(keyval, modifiers);
    deliver();
}

void oqc_ui_key_strokes(const char *key, const char *strokes)
{
    focus_front();
    for (; *strokes != '\0'; strokes++)
        oqc_screen_key(gdk_keyval_from_name(key), *strokes == 'v');
    deliver();
}

void oqc_ui_type(const char *text)
{
    focus_front();
    for (; *text != '\0'; text++)
        stroke(*text == '\n' ? GDK_KEY_Return : *text == '\t' ? GDK_KEY_Tab : (guint)*text, 0);
    deliver();
}

static void scroll_to(GtkWidget *widget)
{
    GtkWidget *scroller = gtk_widget_get_parent(widget);

    while (scroller != NULL &&
           (scroller = gtk_widget_get_ancestor(scroller, GTK_TYPE_SCROLLED_WINDOW)) != NULL) {
        GtkAdjustment *position =
            gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
        const double page = gtk_adjustment_get_page_size(position);
        double x = 0, y = 0;

        gtk_widget_translate_coordinates(widget, scroller, 0, gtk_widget_get_height(widget) / 2.0,
                                         &x, &y);
        if (y < 10 || y > page - 10) {
            gtk_adjustment_set_value(position, gtk_adjustment_get_value(position) + y - page / 2);
            draw_frame();
        }
        scroller = gtk_widget_get_parent(scroller);
    }
}

void oqc_ui_click_at(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    double left = 0, top = 0;

    gtk_native_get_surface_transform(native, &left, &top);
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x * gtk_widget_get_width(widget),
                                     y * gtk_widget_get_height(widget), &x, &y);
    oqc_screen_click(gtk_native_get_surface(native), (int)(left + x), (int)(top + y));
    deliver();
}

static gboolean is_usable(gconstpointer name)
{
    GtkWidget *widget = oqc_tree_find(name, oqc_tree_is_control);

    return widget != NULL && gtk_widget_is_sensitive(widget) && gtk_widget_get_width(widget) > 0;
}

/* Whether a click in its middle would reach it, and not a toast that lies over it. */
static gboolean is_uncovered(gconstpointer name)
{
    GtkWidget *widget = oqc_tree_find(name, oqc_tree_is_control);
    double x = 0, y = 0;

    if (!is_usable(name))
        return FALSE;
    GtkWidget *native = GTK_WIDGET(gtk_widget_get_native(widget));
    gtk_widget_translate_coordinates(widget, native, gtk_widget_get_width(widget) / 2.0,
                                     gtk_widget_get_height(widget) / 2.0, &x, &y);
    for (GtkWidget *hit = gtk_widget_pick(native, x, y, GTK_PICK_DEFAULT); hit != NULL;
         hit = gtk_widget_get_parent(hit)) {
        if (g_str_equal(gtk_widget_get_css_name(hit), "toast"))
            return gtk_widget_is_ancestor(widget, hit);
    }
    return TRUE;
}

void oqc_ui_click(const char *name)
{
    oqc_ui_wait_until(is_usable, name, name);
    focus_front();
    draw_frame();
    focus_front();
    g_autoptr(GtkWidget) widget = g_object_ref(oqc_ui_find(name));
    scroll_to(widget);
    oqc_ui_wait_until(is_uncovered, name, name);
    oqc_ui_click_at(oqc_ui_find(name), 0.5, 0.5);
}

static gboolean is_field(GtkWidget *widget)
{
    return GTK_IS_EDITABLE(widget) || GTK_IS_TEXT_VIEW(widget);
}

static gboolean is_chooser(GtkWidget *widget)
{
    return GTK_IS_DROP_DOWN(widget) || ADW_IS_COMBO_ROW(widget);
}

/* A row's title stands for the control at its end. */
static GtkWidget *find_control(const char *name, gboolean (*wanted)(GtkWidget *widget))
{
    oqc_ui_wait_until(is_usable, name, name);
    GtkWidget *named = oqc_tree_find(name, wanted);
    GtkWidget *control = oqc_tree_enclosing(named, wanted);
    GtkWidget *row = gtk_widget_get_ancestor(named, ADW_TYPE_ACTION_ROW);

    if (control == NULL && row != NULL)
        control = adw_action_row_get_activatable_widget(ADW_ACTION_ROW(row));
    ck_assert_msg(control != NULL && wanted(control), "\"%s\" is not that kind of control", name);
    return control;
}

void oqc_ui_fill(const char *name, const char *text)
{
    g_autoptr(GtkWidget) field = g_object_ref(find_control(name, is_field));

    gtk_widget_grab_focus(field);
    if (GTK_IS_TEXT_VIEW(field)) {
        gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(field)), text, -1);
    } else if (g_str_is_ascii(text) && *text != '\0') {
        gtk_editable_select_region(GTK_EDITABLE(field), 0, -1);
        oqc_ui_type(text);
    } else {
        gtk_editable_set_text(GTK_EDITABLE(field), text);
    }
    if (GTK_IS_SPIN_BUTTON(field))
        gtk_spin_button_update(GTK_SPIN_BUTTON(field));
}

static gboolean select_item(gconstpointer data)
{
    const char *const *words = data;
    GtkWidget *chooser = find_control(words[0], is_chooser);
    g_autoptr(GListModel) model = NULL;

    g_object_get(chooser, "model", &model, NULL);
    for (guint i = 0; model != NULL && i < g_list_model_get_n_items(model); i++) {
        g_autoptr(GtkStringObject) item = g_list_model_get_item(model, i);
        const char *text = gtk_string_object_get_string(item);

        if (g_str_equal(text, words[1]) || g_str_equal(text, _(words[1]))) {
            g_object_set(chooser, "selected", i, NULL);
            return TRUE;
        }
    }
    return FALSE;
}

void oqc_ui_choose(const char *name, const char *item)
{
    oqc_ui_wait_until(select_item, (const char *[]){name, item}, item);
}

static gboolean file_chooser_is_open(gconstpointer unused)
{
    return GTK_IS_FILE_CHOOSER(oqc_tree_front_window());
}

static gboolean file_is_chosen(gconstpointer wanted)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(oqc_tree_front_window()));

    return file != NULL && g_file_equal(file, (GFile *)wanted);
}

static gboolean file_chooser_is_shut(gconstpointer unused)
{
    return !file_chooser_is_open(NULL);
}

void oqc_ui_choose_path(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFile) folder = g_file_get_parent(file);
    g_autofree char *name = g_file_get_basename(file);

    oqc_ui_wait_until(file_chooser_is_open, NULL, "a file chooser");
    file_chooser_was_open = TRUE;
    draw_frame();
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(oqc_tree_front_window());
    /* GTK 4.18 crashes if the bar is freed while it still looks its folder up, and a test closes
     * the chooser that soon. */
    g_object_ref(oqc_tree_find_type(GTK_WIDGET(chooser), "GtkPathBar"));
    if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE) {
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
        gtk_file_chooser_set_current_name(chooser, name);
    } else {
        gtk_file_chooser_set_file(chooser, file, NULL);
    }
    oqc_ui_wait_until(file_is_chosen, file, path);
    gtk_dialog_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT);
    oqc_ui_wait_until(file_chooser_is_shut, NULL, "the file chooser to close");
}

void oqc_ui_check_screen(void)
{
    int width = 0, height = 0;

    draw_frame();
    GtkWidget *front = GTK_WIDGET(oqc_tree_front_window());
    GtkWidget *nameless = oqc_tree_find_nameless();
    ck_assert_msg(nameless == NULL, "a %s (id %s) in a %s has no accessible name",
                  G_OBJECT_TYPE_NAME(nameless),
                  gtk_buildable_get_buildable_id(GTK_BUILDABLE(nameless)),
                  G_OBJECT_TYPE_NAME(gtk_widget_get_parent(nameless)));
    ck_assert_pstr_eq(oqc_tree_find_missing_icon(), NULL);
    oqc_screen_get_size(&width, &height);
    ck_assert_msg(gtk_widget_get_width(front) <= width && gtk_widget_get_height(front) <= height,
                  "the window needs %dx%d", gtk_widget_get_width(front),
                  gtk_widget_get_height(front));
}

void oqc_ui_screenshot(const char *path)
{
    draw_frame();
    focus_front();
    draw_frame();
    draw_frame();
    gdk_display_sync(gdk_display_get_default());
    oqc_screen_save(path);
}

void oqc_ui_look(const char *name)
{
    const char *folder = g_getenv("OQC_SCREENSHOTS");

    if (folder != NULL) {
        g_autofree char *light = g_strdup_printf("%s/%s.png", folder, name);
        g_autofree char *dark = g_strdup_printf("%s/%s-dark.png", folder, name);

        g_mkdir_with_parents(folder, 0755);
        oqc_ui_screenshot(light);
        g_action_group_activate_action(G_ACTION_GROUP(window), "dark", NULL);
        oqc_ui_screenshot(dark);
        g_action_group_activate_action(G_ACTION_GROUP(window), "dark", NULL);
    }
    oqc_ui_check_screen();
}
