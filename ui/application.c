#include "ui/application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "app/common/language.h"
#include "ui/widgets/chart-view.h"
#include "ui/widgets/glass-view.h"
#include "ui/window.h"

static GtkWindow *get_window(gpointer application)
{
    return gtk_application_get_active_window(application);
}

/* Always by way of the window, which powers the panel down first. */
static gboolean quit(gpointer application)
{
    if (get_window(application) != NULL)
        oqc_window_quit(OQC_WINDOW(get_window(application)));
    return G_SOURCE_CONTINUE;
}

static void quit_cb(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    if (get_window(application) != NULL)
        gtk_window_close(get_window(application));
}

static void about_cb(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    adw_show_about_window(get_window(application), "application-name", _("OQC Station"),
                          "application-icon", OQC_APP_ID, "version", OQC_VERSION, "comments",
                          _("Outgoing quality control of small OLED modules"), "license-type",
                          GTK_LICENSE_MIT_X11, NULL);
}

static void startup_cb(GtkApplication *application)
{
    static const GActionEntry actions[] = {{"quit", quit_cb}, {"about", about_cb}};
    static const char *const accelerators[][2] = {
        {"app.quit", "<Control>q"},
        {"win.view::inspect", "<Alt>1"},
        {"win.view::desk", "<Alt>2"},
        {"win.sign-out", "<Control><Shift>l"},
    };
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};

    g_type_ensure(OQC_TYPE_CHART_VIEW);
    g_type_ensure(OQC_TYPE_GLASS_VIEW);
    gtk_window_set_default_icon_name(OQC_APP_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    application);
    for (size_t i = 0; i < G_N_ELEMENTS(accelerators); i++)
        gtk_application_set_accels_for_action(application, accelerators[i][0],
                                              (const char *[]){accelerators[i][1], NULL});
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_unix_signal_add(signals[i], quit, application);
}

static void activate_cb(GtkApplication *application, const OqcOptions *options)
{
    if (get_window(application) == NULL)
        oqc_window_new(application, options);
    gtk_window_present(get_window(application));
}

AdwApplication *oqc_application_new(const OqcOptions *options)
{
    /* The window reads the settings again, and reports what is wrong with them. */
    g_autoptr(OqcConfig) config = oqc_config_load(options->config, NULL);

    oqc_language_init(config != NULL ? config->language : NULL);
    gtk_disable_setlocale();
    g_set_application_name(_("OQC Station"));

    /* Not unique: a QA desk or a virtual bench may be open beside the station's own window. */
    AdwApplication *application = adw_application_new(OQC_APP_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect_after(application, "startup", G_CALLBACK(startup_cb), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(activate_cb), (gpointer)options);
    return application;
}
