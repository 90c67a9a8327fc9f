/* The accounts of this station. */
#include "ui/qa/common/pages.h"
#include "ui/qa/people/person-dialog.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

#define OQC_TYPE_PEOPLE_PAGE (oqc_people_page_get_type())
G_DECLARE_FINAL_TYPE(OqcPeoplePage, oqc_people_page, OQC, PEOPLE_PAGE, AdwBin)

struct _OqcPeoplePage {
    AdwBin parent;
    OqcContext *context;
    GPtrArray *people; /* OqcPerson, one for each row */

    GtkListBox *list;
    GtkLabel *notice;
};

G_DEFINE_FINAL_TYPE(OqcPeoplePage, oqc_people_page, ADW_TYPE_BIN)

static const char *describe_access(const OqcPerson *person)
{
    if (!person->active)
        return _("Disabled");
    if (person->has_pin && person->has_badge)
        return _("PIN and badge");
    return person->has_pin ? _("PIN") : _("Badge");
}

static GtkWidget *new_row(const OqcPerson *person, gboolean editable)
{
    g_autofree char *subtitle =
        g_strjoin(" · ", person->role == OQC_ROLE_QA ? _("QA engineer") : _("Operator"),
                  describe_access(person), NULL);
    AdwActionRow *row = oqc_text_row_new(person->name, subtitle);

    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), editable);
    oqc_widget_set_class(row, "dim-label", !person->active);
    if (editable)
        adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("document-edit-symbolic"));
    return GTK_WIDGET(row);
}

static const char *choose_notice(OqcContext *context, guint active_qa)
{
    if (oqc_context_is_simulated(context))
        return _("Simulated records ask for no PIN. Accounts made here are only for practice.");
    return active_qa == 1 ? _("There is only one QA account, and a forgotten PIN can only be "
                              "replaced by another QA engineer. Add a second one.")
                          : NULL;
}

static void refresh(gpointer data)
{
    OqcPeoplePage *self = data;
    const gboolean is_qa = oqc_context_is_qa(self->context);
    const char *user = oqc_context_get_user(self->context);
    g_autoptr(GError) error = NULL;
    gboolean has_pin = FALSE;
    guint active_qa = 0;

    oqc_widget_clear(self->list);
    g_clear_pointer(&self->people, g_ptr_array_unref);
    self->people = oqc_db_list_people(oqc_context_get_db(self->context), &error);
    for (guint i = 0; self->people != NULL && i < self->people->len; i++) {
        const OqcPerson *person = self->people->pdata[i];

        gtk_list_box_append(self->list, new_row(person, is_qa));
        active_qa += person->active && person->role == OQC_ROLE_QA;
        has_pin |= person->has_pin && g_strcmp0(person->name, user) == 0;
    }
    gtk_widget_set_visible(GTK_WIDGET(self->list), self->people != NULL && self->people->len > 0);
    oqc_label_show(self->notice,
                   error != NULL ? error->message : choose_notice(self->context, active_qa));
    gtk_widget_action_set_enabled(data, "people.add", is_qa);
    gtk_widget_action_set_enabled(data, "people.own-pin", has_pin);
}

static void row_activated_cb(OqcPeoplePage *self, GtkListBoxRow *row)
{
    oqc_person_dialog_present(self->context, GTK_WIDGET(self),
                              self->people->pdata[gtk_list_box_row_get_index(row)]);
}

static void add_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_person_dialog_present(OQC_PEOPLE_PAGE(widget)->context, widget, NULL);
}

static void own_pin_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_person_dialog_present_own_pin(OQC_PEOPLE_PAGE(widget)->context, widget);
}

GtkWidget *oqc_people_page_new(OqcContext *context)
{
    OqcPeoplePage *self = g_object_new(OQC_TYPE_PEOPLE_PAGE, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_people_page_finalize(GObject *object)
{
    g_clear_pointer(&OQC_PEOPLE_PAGE(object)->people, g_ptr_array_unref);
    G_OBJECT_CLASS(oqc_people_page_parent_class)->finalize(object);
}

static void oqc_people_page_class_init(OqcPeoplePageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_people_page_finalize;
    gtk_widget_class_install_action(widget_class, "people.add", NULL, add_action);
    gtk_widget_class_install_action(widget_class, "people.own-pin", NULL, own_pin_action);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/people/people-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcPeoplePage, list);
    gtk_widget_class_bind_template_child(widget_class, OqcPeoplePage, notice);
    gtk_widget_class_bind_template_callback(widget_class, row_activated_cb);
}

static void oqc_people_page_init(OqcPeoplePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
