#include "ui/operator/standing.h"

#include <glib/gi18n.h>

#include "reports/common/labels.h"
#include "reports/lot/wording.h"
#include "ui/common/context.h"
#include "ui/widgets/helpers.h"

struct _OqcStanding {
    GtkBox parent;
    GtkLabel *title, *judged;
    GtkProgressBar *bar;
    GtkBox *classes;
};

G_DEFINE_FINAL_TYPE(OqcStanding, oqc_standing, GTK_TYPE_BOX)

static GtkWidget *new_class_row(const OqcClassStanding *class, int doubts)
{
    const char *name = oqc_label(OQC_LABEL_CLASS, class->name);
    const gboolean rejected = class->result == OQC_LOT_REJECTED;
    g_autofree char *ac = oqc_wording_ac(class->ac);
    /* Translators: the acceptance and rejection numbers, which the standard calls Ac and Re. */
    g_autofree char *numbers = g_strdup_printf(_("Ac %s / Re %d"), ac, class->re);
    g_autofree char *title = g_strdup_printf("%s · %s", name, numbers);
    g_autofree char *progress =
        g_strdup_printf(_("%s, %d of %d units"), oqc_label(OQC_LABEL_SEVERITY, class->severity),
                        class->inspected, class->n);
    g_autofree char *count = g_strdup_printf("%s%d", rejected ? "✕ " : "", class->count);
    g_autofree char *spoken = g_strdup_printf("%s: %d, %s", name, class->count, numbers);
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    GtkBox *words =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
    GtkWidget *figure = gtk_label_new(count);

    gtk_box_append(words, oqc_text_label_new(title, "strong"));
    gtk_box_append(words, oqc_text_label_new(progress, "dim-label"));
    if (doubts > 0) {
        g_autofree char *doubted = g_strdup_printf(_("and %d in doubt"), doubts);

        gtk_box_append(words, oqc_text_label_new(doubted, "warning"));
    }
    gtk_box_append(row, GTK_WIDGET(words));
    gtk_box_append(row, figure);
    gtk_widget_add_css_class(figure, "figure");
    oqc_widget_set_class(figure, rejected ? "error" : "warning", rejected || class->count > 0);
    oqc_widget_set_name(row, spoken);
    return GTK_WIDGET(row);
}

void oqc_standing_show(OqcStanding *self, const OqcSampleCount *counts)
{
    const int judged = counts->required - counts->remaining;

    if (counts->round > 1)
        oqc_label_printf(self->title, _("Sample, stage %d"), counts->round);
    else
        oqc_label_show(self->title, _("Sample"));
    oqc_label_printf(self->judged, _("%d of %d"), judged, counts->required);
    gtk_progress_bar_set_fraction(self->bar, (double)judged / MAX(1, counts->required));
    oqc_widget_clear(self->classes);
    for (guint i = 0; i < counts->standing.n_classes; i++)
        gtk_box_append(self->classes,
                       new_class_row(&counts->standing.classes[i], counts->class_doubts[i]));
}

static void oqc_standing_class_init(OqcStandingClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("operator/standing.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcStanding, title);
    gtk_widget_class_bind_template_child(widget_class, OqcStanding, judged);
    gtk_widget_class_bind_template_child(widget_class, OqcStanding, bar);
    gtk_widget_class_bind_template_child(widget_class, OqcStanding, classes);
}

static void oqc_standing_init(OqcStanding *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
