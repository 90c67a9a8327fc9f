#include "ui/sign-in.h"

#include <glib/gi18n.h>

#include "db/people/people.h"
#include "db/records/station.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/keypad.h"

struct _OqcSignIn {
    AdwBin parent;
    OqcContext *context;
    gboolean first; /* there is no account yet */
    gboolean busy;
    AdwStatusPage *page;
    GtkWidget *badge_list, *badge, *name, *pin, *repeat;
    GtkLabel *problem;
    GtkButton *submit;
};

G_DEFINE_FINAL_TYPE(OqcSignIn, oqc_sign_in, ADW_TYPE_BIN)

typedef struct {
    gboolean first;
    char *badge, *name, *pin;
    char *station;
} Credentials;

static void free_credentials(gpointer data)
{
    g_autofree Credentials *credentials = data;

    g_free(credentials->badge);
    g_free(credentials->name);
    g_free(credentials->pin);
    g_free(credentials->station);
}

static gboolean sign_in_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Credentials *given = data;
    const OqcAccount account = {.name = given->name, .role = OQC_ROLE_QA, .pin = given->pin};

    if (!oqc_db_name_station(db, given->station, error))
        return FALSE;
    if (given->badge != NULL)
        return oqc_db_sign_in_badge(db, given->badge, error);
    return given->first ? oqc_db_add_person(db, &account, error)
                        : oqc_db_sign_in(db, given->name, given->pin, error);
}

static void sign_in_done(gpointer owner, gpointer data, const GError *error)
{
    OqcSignIn *self = owner;
    const Credentials *given = data;

    self->busy = FALSE;
    oqc_label_show(self->problem, error != NULL ? error->message : NULL);
    if (error == NULL)
        gtk_editable_set_text(GTK_EDITABLE(self->name), "");
    else
        gtk_widget_grab_focus(given->badge != NULL ? self->badge : self->pin);
}

static const OqcJob sign_in_job = {
    .work = sign_in_work,
    .done = sign_in_done,
    .free = free_credentials,
    .signs_in = TRUE,
};

static void sign_in(OqcSignIn *self, char *badge)
{
    Credentials *given = g_new(Credentials, 1);

    *given = (Credentials){
        .first = self->first,
        .badge = badge,
        .name = oqc_editable_dup_text(self->name),
        .pin = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->pin))),
        .station = g_strdup(oqc_context_get_config(self->context)->station_name),
    };
    gtk_editable_set_text(GTK_EDITABLE(self->badge), "");
    gtk_editable_set_text(GTK_EDITABLE(self->pin), "");
    gtk_editable_set_text(GTK_EDITABLE(self->repeat), "");
    self->busy = TRUE;
    oqc_context_run(self->context, &sign_in_job, self, given);
}

static void badge_cb(OqcSignIn *self)
{
    g_autofree char *badge = oqc_editable_dup_text(self->badge);

    if (badge == NULL)
        gtk_widget_grab_focus(self->name);
    else if (!self->busy)
        sign_in(self, g_steal_pointer(&badge));
}

/* Enter goes on to the first empty field, and submits when there is none. */
static void submit_cb(OqcSignIn *self)
{
    GtkWidget *fields[] = {self->name, self->pin, self->repeat};

    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        g_autofree char *text = oqc_editable_dup_text(fields[i]);

        if (text == NULL && gtk_widget_get_visible(fields[i])) {
            gtk_widget_grab_focus(fields[i]);
            return;
        }
    }
    if ((!self->first || oqc_pin_fields_agree(self->pin, self->repeat, self->problem)) &&
        !self->busy)
        sign_in(self, NULL);
}

static void refresh(gpointer data)
{
    OqcSignIn *self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) people = oqc_db_list_people(oqc_context_get_db(self->context), &error);
    gboolean badges = FALSE;

    if (people == NULL) {
        oqc_label_show(self->problem, error->message);
        return;
    }
    for (guint i = 0; i < people->len; i++) {
        const OqcPerson *person = people->pdata[i];

        badges |= person->active && person->has_badge;
    }
    self->first = people->len == 0;
    adw_status_page_set_title(self->page, self->first ? _("Make the First Account") : _("Sign In"));
    adw_status_page_set_description(
        self->page, self->first ? _("It belongs to a QA engineer, who can then add the operators. "
                                    "There is no default PIN.")
                    : badges    ? _("Scan your badge, or type your name and PIN.")
                                : _("Type your name and PIN."));
    gtk_button_set_label(self->submit, self->first ? _("_Make Account") : _("_Sign In"));
    gtk_widget_set_visible(self->badge_list, badges);
    gtk_widget_set_visible(self->repeat, self->first);
}

static void map_cb(OqcSignIn *self)
{
    gtk_widget_grab_focus(gtk_widget_get_visible(self->badge_list) ? self->badge : self->name);
}

GtkWidget *oqc_sign_in_new(OqcContext *context)
{
    OqcSignIn *self = g_object_new(OQC_TYPE_SIGN_IN, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    g_signal_connect_after(self, "map", G_CALLBACK(map_cb), NULL);
    return GTK_WIDGET(self);
}

static void oqc_sign_in_class_init(OqcSignInClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("sign-in.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, page);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, badge_list);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, badge);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, name);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, pin);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, repeat);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, problem);
    gtk_widget_class_bind_template_child(widget_class, OqcSignIn, submit);
    gtk_widget_class_bind_template_callback(widget_class, badge_cb);
    gtk_widget_class_bind_template_callback(widget_class, submit_cb);
}

static void oqc_sign_in_init(OqcSignIn *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_keypad_attach(self->name, OQC_KEYPAD_TEXT);
    oqc_keypad_attach(self->pin, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(self->repeat, OQC_KEYPAD_NUMBER);
}
