#include "ui/qa/plans/revisions-view.h"

#include <glib/gi18n.h>

#include "db/records/revision.h"
#include "reports/common/labels.h"
#include "ui/widgets/helpers.h"

static void add_badge(AdwExpanderRow *row, const char *text, const char *tone)
{
    GtkWidget *badge =
        g_object_new(GTK_TYPE_LABEL, "label", text, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(badge, "badge");
    gtk_widget_add_css_class(badge, tone);
    adw_expander_row_add_action(row, badge);
}

static void add_text(AdwExpanderRow *row, const char *text)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *label = oqc_text_label_new(trimmed, "monospace");
    GtkWidget *button = gtk_button_new_with_label(_("Edit From This"));

    gtk_widget_add_css_class(box, "padded");
    gtk_widget_set_hexpand(label, TRUE);
    gtk_widget_set_valign(button, GTK_ALIGN_START);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", text);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "plans.edit-from");
    gtk_box_append(GTK_BOX(box), label);
    gtk_box_append(GTK_BOX(box), button);
    adw_expander_row_add_row(row, box);
}

static GtkWidget *new_row(const OqcRevision *revision, gboolean in_force)
{
    g_autofree char *time = oqc_label_time(revision->record.time);
    g_autofree char *title = g_markup_printf_escaped(
        revision->text != NULL ? _("Revision %d: %s") : _("Revision %d withdrew the plan: %s"),
        revision->number, revision->reason);
    /* Translators: who made a revision, at which station, and when. */
    g_autofree char *subtitle = g_markup_printf_escaped(_("%s at %s, %s"), revision->record.actor,
                                                        revision->record.station_name, time);
    AdwExpanderRow *row =
        g_object_new(ADW_TYPE_EXPANDER_ROW, "title", title, "subtitle", subtitle, NULL);

    if (in_force)
        add_badge(row, _("In force"), "accent");
    if (revision->rival)
        add_badge(row, _("Made at the same time as another"), "warning");
    if (revision->text != NULL)
        add_text(row, revision->text);
    adw_expander_row_set_enable_expansion(row, revision->text != NULL);
    adw_expander_row_set_expanded(row, revision->rival && revision->text != NULL);
    return GTK_WIDGET(row);
}

void oqc_revisions_view_fill(GtkListBox *list, const GPtrArray *revisions)
{
    oqc_widget_clear(list);
    for (guint i = 0; i < revisions->len; i++)
        gtk_list_box_append(list, new_row(revisions->pdata[i], i == 0));
}
