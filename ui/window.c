#include "ui/window.h"

#include <glib/gi18n.h>

#include "app/records.h"
#include "ui/backups.h"
#include "ui/common/dialogs.h"
#include "ui/common/syncer.h"
#include "ui/dark-style.h"
#include "ui/exporter.h"
#include "ui/idle-lock.h"
#include "ui/operator/operator.h"
#include "ui/qa/desk.h"
#include "ui/sign-in.h"
#include "ui/virtual/demo-history.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/size-class.h"

#define BACKUP_CHECK_SECONDS 900

/* What to do once the present context has ended. */
typedef enum {
    NEXT_NOTHING,
    NEXT_PRODUCTION,
    NEXT_SIMULATED,
    NEXT_QUIT,
} Next;

struct _OqcWindow {
    AdwApplicationWindow parent;
    const OqcOptions *options;
    OqcContext *context;
    OqcRunner *runner;
    guint backup_timer;
    gboolean simulated; /* the records that are open, or being opened */
    gboolean opening;
    gboolean first_run; /* was asked for on the welcome screen */
    Next next;

    AdwToastOverlay *toasts;
    GtkStack *screens;
    AdwViewStack *views;
    AdwBin *sign_in, *inspect, *desk;
    AdwStatusPage *problem;
    GtkWidget *header, *switcher, *title, *simulated_badge, *try_virtual;
    GtkMenuButton *person, *status;
    GtkLabel *person_name;
    GtkBox *status_lines;
};

G_DEFINE_FINAL_TYPE(OqcWindow, oqc_window, ADW_TYPE_APPLICATION_WINDOW)

typedef struct {
    const OqcOptions *options;
    gboolean simulated;
    gboolean chosen; /* in the window, rather than on the command line */
    OqcConfig *config;
    OqcDb *db;
} Opening;

static void go_on(OqcWindow *self);

static void enable(OqcWindow *self, const char *name, gboolean enabled)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), name);

    g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

/* The one place that decides which screen shows and which actions are enabled. */
static void update(OqcWindow *self)
{
    const gboolean open = self->context != NULL && self->next == NEXT_NOTHING;
    const char *user = open ? oqc_context_get_user(self->context) : NULL;
    const gboolean simulated = self->context != NULL && self->simulated;
    /* A stray touch must not take the operator away from a powered unit. */
    const gboolean free = self->runner == NULL || !oqc_runner_has_unit(self->runner);

    if (open)
        gtk_stack_set_visible_child_name(self->screens, user != NULL ? "main" : "sign-in");
    gtk_widget_set_visible(self->switcher, user != NULL);
    gtk_widget_set_visible(self->title, user == NULL);
    gtk_widget_set_visible(self->simulated_badge, simulated);
    oqc_widget_set_class(self->header, "simulated", simulated);
    gtk_widget_set_visible(GTK_WIDGET(self->person), user != NULL && !simulated);
    gtk_label_set_text(self->person_name, user != NULL ? user : "");
    gtk_widget_set_sensitive(self->switcher, free);
    enable(self, "view", free && user != NULL);
    enable(self, "page", free && user != NULL);
    enable(self, "sign-out", free && user != NULL && !simulated);
    enable(self, "demo", open && simulated);
    enable(self, "use-virtual", free && !self->opening && !simulated);
    enable(self, "use-production", free && !self->opening && (simulated || self->context == NULL));
}

static void status_changed_cb(OqcWindow *self)
{
    const GArray *statuses = oqc_context_get_statuses(self->context);
    gboolean warning = FALSE;

    oqc_widget_clear(self->status_lines);
    for (guint i = 0; i < statuses->len; i++) {
        const OqcStatusLine *status = &g_array_index(statuses, OqcStatusLine, i);
        GtkWidget *line = oqc_text_label_new(status->text, status->warning ? "warning" : NULL);

        gtk_label_set_max_width_chars(GTK_LABEL(line), 50);
        gtk_box_append(self->status_lines, line);
        warning |= status->warning;
    }
    gtk_menu_button_set_icon_name(self->status,
                                  warning ? "dialog-warning-symbolic" : "view-refresh-symbolic");
    oqc_widget_set_class(self->status, "warning", warning);
    gtk_widget_set_visible(GTK_WIDGET(self->status), statuses->len > 0);
}

static gboolean back_up(gpointer data)
{
    OqcWindow *self = data;

    if (self->next == NEXT_NOTHING)
        oqc_backups_run(self->context);
    return G_SOURCE_CONTINUE;
}

static void take_context(OqcWindow *self, OqcContext *context)
{
    const gboolean has_bench =
        self->simulated || oqc_config_has_bench(oqc_context_get_config(context));

    self->context = context;
    g_signal_connect_object(context, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(context, "idle", G_CALLBACK(go_on), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(context, "status-changed", G_CALLBACK(status_changed_cb), self,
                            G_CONNECT_SWAPPED);
    oqc_exporter_start(context);
    oqc_syncer_start(context);
    self->backup_timer = g_timeout_add_seconds(BACKUP_CHECK_SECONDS, back_up, self);
    back_up(self);
    self->runner =
        oqc_runner_new(context, self->options->no_waits ? OQC_PACE_FASTEST : OQC_PACE_REAL);
    /* No other page needs it, and it remembers what its controls have done. */
    if (self->simulated)
        oqc_runner_keep(self->runner);
    g_signal_connect_object(self->runner, "busy-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    oqc_idle_lock_start(context, self->runner,
                        self->options->idle_seconds > 0 ? self->options->idle_seconds
                                                        : OQC_IDLE_LOCK_SECONDS);
    adw_bin_set_child(self->inspect, oqc_operator_new(context, self->runner));
    if (!self->simulated)
        adw_bin_set_child(self->sign_in, oqc_sign_in_new(context));
    adw_bin_set_child(self->desk, oqc_desk_new(context));
    if (self->first_run)
        oqc_desk_show_page(OQC_DESK(adw_bin_get_child(self->desk)), "bench");
    self->first_run = FALSE;
    adw_view_stack_set_visible_child_name(self->views,
                                          has_bench && !self->options->desk ? "inspect" : "desk");
}

static void drop_context(OqcWindow *self)
{
    g_autoptr(OqcContext) context = g_steal_pointer(&self->context);

    if (context == NULL)
        return;
    g_signal_handlers_disconnect_by_data(context, self);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_widget_hide(GTK_WIDGET(self->status));
    adw_bin_set_child(self->sign_in, NULL);
    adw_bin_set_child(self->inspect, NULL);
    adw_bin_set_child(self->desk, NULL);
    g_clear_object(&self->runner);
    g_clear_handle_id(&self->backup_timer, g_source_remove);
}

static void open_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Opening *opening = data;
    const OqcOptions *options = opening->options;
    GError *error = NULL;

    opening->config = oqc_config_load(options->config, &error);
    if (opening->config != NULL && (opening->chosen || opening->simulated || options->desk ||
                                    oqc_config_has_bench(opening->config))) {
        opening->db = oqc_records_open(options->db, opening->simulated, &error);
        /* The file on the command line holds one kind of records; the other keeps its usual file.
         */
        if (opening->chosen && g_error_matches(error, OQC_DB_ERROR, OQC_DB_ERROR_MODE)) {
            g_clear_error(&error);
            opening->db = oqc_records_open(NULL, opening->simulated, &error);
        }
    }
    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void opened_cb(GObject *source, GAsyncResult *result, gpointer data)
{
    OqcWindow *self = OQC_WINDOW(source);
    g_autofree Opening *opening = data;
    g_autoptr(OqcConfig) config = opening->config;
    g_autoptr(GError) error = NULL;

    self->opening = FALSE;
    if (!g_task_propagate_boolean(G_TASK(result), &error)) {
        g_autofree char *valid = g_utf8_make_valid(error->message, -1);
        g_autofree char *text = g_markup_escape_text(valid, -1);

        adw_status_page_set_description(self->problem, text);
        gtk_stack_set_visible_child_name(self->screens, "problem");
    } else if (opening->db == NULL) {
        gtk_stack_set_visible_child_name(self->screens, "welcome");
    } else {
        take_context(self, oqc_context_new(opening->db, g_steal_pointer(&config)));
    }
    update(self);
    if (error == NULL && self->context == NULL)
        gtk_widget_grab_focus(self->try_virtual);
    go_on(self);
}

static void open_records(OqcWindow *self, gboolean simulated, gboolean chosen)
{
    Opening *opening = g_new(Opening, 1);
    g_autoptr(GTask) task = g_task_new(self, NULL, opened_cb, opening);

    *opening = (Opening){.options = self->options, .simulated = simulated, .chosen = chosen};
    self->simulated = simulated;
    self->opening = TRUE;
    gtk_stack_set_visible_child_name(self->screens, "waiting");
    update(self);
    g_task_set_task_data(task, opening, NULL);
    g_task_run_in_thread(task, open_in_thread);
}

static void go_on(OqcWindow *self)
{
    if (self->next == NEXT_NOTHING || self->opening)
        return;
    if (self->context != NULL) {
        oqc_context_close(self->context);
        gtk_stack_set_visible_child_name(self->screens, "waiting");
        update(self);
        if (!oqc_context_is_idle(self->context))
            return;
    }
    drop_context(self);
    if (self->next == NEXT_QUIT) {
        gtk_window_destroy(GTK_WINDOW(self));
        return;
    }
    const gboolean simulated = self->next == NEXT_SIMULATED;
    self->next = NEXT_NOTHING;
    open_records(self, simulated, TRUE);
}

static void leave_for(OqcWindow *self, Next next)
{
    if (self->next != NEXT_QUIT)
        self->next = next;
    go_on(self);
}

void oqc_window_quit(OqcWindow *self)
{
    leave_for(self, NEXT_QUIT);
}

static void discard_cb(gpointer self, const char *reason, gpointer next)
{
    leave_for(self, GPOINTER_TO_INT(next));
}

static void ask_to_leave_for(OqcWindow *self, Next next)
{
    g_autofree char *pages = self->context != NULL ? oqc_context_list_unsaved(self->context) : NULL;

    if (pages == NULL) {
        leave_for(self, next);
        return;
    }

    g_autofree char *body = g_strdup_printf(
        _("These pages of the QA desk have changes that are not saved: %s."), pages);

    oqc_ask_to_discard(self, body, discard_cb, GINT_TO_POINTER(next));
}

static gboolean oqc_window_close_request(GtkWindow *window)
{
    ask_to_leave_for(OQC_WINDOW(window), NEXT_QUIT);
    return GDK_EVENT_STOP;
}

static void use_virtual_cb(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    ask_to_leave_for(self, NEXT_SIMULATED);
}

static void use_production_cb(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    ask_to_leave_for(self, NEXT_PRODUCTION);
}

static void first_run_cb(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    OQC_WINDOW(self)->first_run = TRUE;
    ask_to_leave_for(self, NEXT_PRODUCTION);
}

static void retry_cb(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    OqcWindow *self = data;

    if (!self->opening && self->context == NULL)
        open_records(self, self->simulated, FALSE);
}

static void sign_out_cb(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    oqc_context_sign_out(OQC_WINDOW(self)->context);
}

static void back_up_cb(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    back_up(self);
}

static void demo_cb(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    oqc_demo_history_start(OQC_WINDOW(self)->context, self);
}

static void view_cb(GSimpleAction *action, GVariant *name, gpointer self)
{
    adw_view_stack_set_visible_child_name(OQC_WINDOW(self)->views,
                                          g_variant_get_string(name, NULL));
}

static void page_cb(GSimpleAction *action, GVariant *name, gpointer data)
{
    OqcWindow *self = data;

    oqc_desk_show_page(OQC_DESK(adw_bin_get_child(self->desk)), g_variant_get_string(name, NULL));
    adw_view_stack_set_visible_child_name(self->views, "desk");
}

static void toast_cb(GSimpleAction *action, GVariant *text, gpointer self)
{
    g_autofree char *title = g_markup_escape_text(g_variant_get_string(text, NULL), -1);
    AdwToast *toast = adw_toast_new(title);

    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_overlay_add_toast(OQC_WINDOW(self)->toasts, toast);
}

OqcWindow *oqc_window_new(GtkApplication *application, const OqcOptions *options)
{
    OqcWindow *self = g_object_new(OQC_TYPE_WINDOW, "application", application, "fullscreened",
                                   options->fullscreen, NULL);

    self->options = options;
    open_records(self, options->sim, FALSE);
    return self;
}

OqcContext *oqc_window_get_context(OqcWindow *self)
{
    return self->context;
}

static void oqc_window_class_init(OqcWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    GTK_WINDOW_CLASS(klass)->close_request = oqc_window_close_request;
    gtk_widget_class_install_property_action(widget_class, "window.fullscreen", "fullscreened");
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F11, 0, "window.fullscreen", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("window.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, screens);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, views);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, sign_in);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, inspect);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, desk);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, header);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, switcher);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, title);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, simulated_badge);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, try_virtual);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, person);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, person_name);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, status);
    gtk_widget_class_bind_template_child(widget_class, OqcWindow, status_lines);
}

static void oqc_window_init(OqcWindow *self)
{
    static const GActionEntry actions[] = {
        {"use-virtual", use_virtual_cb}, {"use-production", use_production_cb},
        {"first-run", first_run_cb},     {"retry", retry_cb},
        {"sign-out", sign_out_cb},       {"back-up", back_up_cb},
        {"view", view_cb, "s"},          {"page", page_cb, "s"},
        {"toast", toast_cb, "s"},        {"demo", demo_cb},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    oqc_dark_style_add_action(G_ACTION_MAP(self));
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_size_class_track(GTK_WINDOW(self));
}
