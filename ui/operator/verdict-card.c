#include "ui/operator/verdict-card.h"

#include <glib/gi18n.h>

#include "app/bench/readiness.h"
#include "reports/common/labels.h"
#include "reports/lot/stress-test.h"
#include "reports/lot/wording.h"
#include "ui/common/context.h"
#include "ui/widgets/helpers.h"

struct _OqcVerdictCard {
    GtkBox parent;
    OqcOutcome look;
    GtkDrawingArea *shape;
    GtkLabel *subject, *word, *details;
};

G_DEFINE_FINAL_TYPE(OqcVerdictCard, oqc_verdict_card, GTK_TYPE_BOX)

void oqc_verdict_card_show(OqcVerdictCard *self, OqcOutcome look, const char *subject,
                           const char *word, const char *details)
{
    g_autofree char *capitals = g_utf8_strup(word, -1);
    g_autofree char *name = g_strdup_printf("%s: %s", subject, word);

    gtk_widget_remove_css_class(GTK_WIDGET(self), oqc_outcome_code(self->look));
    gtk_widget_add_css_class(GTK_WIDGET(self), oqc_outcome_code(look));
    self->look = look;
    oqc_label_show(self->subject, subject);
    oqc_label_show(self->word, capitals);
    oqc_label_show(self->details, details);
    oqc_widget_set_name(self, name);
    gtk_widget_queue_draw(GTK_WIDGET(self->shape));
    gtk_widget_show(GTK_WIDGET(self));
}

static char *describe_subject(const OqcAttempt *attempt)
{
    if (attempt->stress_test != NULL)
        return oqc_stress_describe_unit(attempt->position, attempt->serial);
    if (attempt->purpose != OQC_PURPOSE_LOT)
        return g_strdup(attempt->purpose == OQC_PURPOSE_KNOWN_GOOD ? _("Known good unit")
                                                                   : _("Known bad unit"));
    if (attempt->retest && attempt->serial != NULL)
        return g_strdup_printf(_("Retest of %s"), attempt->serial);

    g_autofree char *unit = oqc_wording_unit(attempt);

    return g_strjoin(" · ", unit, attempt->pocket, NULL);
}

static gboolean is_doubted(const OqcAttempt *attempt)
{
    return (attempt->purpose == OQC_PURPOSE_LOT || attempt->stress_test != NULL) &&
           oqc_attempt_passed_in_doubt(attempt);
}

static const char *advise(const OqcAttempt *attempt)
{
    if (is_doubted(attempt))
        return _("Set it aside for QA. It does not go back into the lot.");
    if (attempt->retest && attempt->outcome == OQC_OUTCOME_FAIL)
        return _("Put it with the rejects. This result does not count, and QA is told.");
    if (attempt->outcome < OQC_OUTCOME_FAIL)
        return _("The unit is not judged, and the power is off.");
    if (attempt->stress_test != NULL)
        return attempt->outcome == OQC_OUTCOME_FAIL
                   ? _("Set it aside for QA.")
                   : _("Keep it with the test’s units. It never ships.");
    if (attempt->purpose == OQC_PURPOSE_KNOWN_BAD && attempt->outcome == OQC_OUTCOME_FAIL &&
        !oqc_station_check_succeeded(attempt))
        return _(
            "The camera found nothing in it. The known bad unit needs a defect in its picture.");
    if (attempt->purpose != OQC_PURPOSE_LOT)
        return oqc_station_check_succeeded(attempt)
                   ? _("That is the right result.")
                   : _("That is the wrong result. Check the unit and the station, and call QA.");
    if (attempt->retest)
        return _("Its first result is the one that counts.");
    return attempt->outcome == OQC_OUTCOME_FAIL ? _("Put it with the rejects.") : NULL;
}

void oqc_verdict_card_show_attempt(OqcVerdictCard *self, const OqcAttempt *attempt)
{
    g_autofree char *subject = describe_subject(attempt);
    g_autofree char *defects = oqc_wording_defects(attempt, " · ");
    g_autoptr(GString) details = g_string_new(defects);
    const char *advice = advise(attempt);

    if (is_doubted(attempt))
        g_string_append(details, oqc_label(OQC_LABEL_DEFECT, attempt->suspicions[0].code));
    if (attempt->error != NULL)
        g_string_append_printf(details, "%s%s", details->len > 0 ? "\n" : "", attempt->error);
    if (advice != NULL)
        g_string_append_printf(details, "%s%s", details->len > 0 ? "\n" : "", advice);
    if (is_doubted(attempt))
        oqc_verdict_card_show(self, OQC_OUTCOME_STATION_ERROR, subject, _("Doubt"), details->str);
    else
        oqc_verdict_card_show(self, attempt->outcome, subject,
                              oqc_label(OQC_LABEL_OUTCOME, oqc_outcome_code(attempt->outcome)),
                              details->str);
}

static void add_line(cairo_t *cr, double x1, double y1, double x2, double y2)
{
    cairo_move_to(cr, x1, y1);
    cairo_line_to(cr, x2, y2);
}

/* Each outcome has an outline of its own, on a square from -1 to 1. */
static void draw_shape(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const OqcVerdictCard *self = data;
    const double radius = MIN(width, height) / 2.0;
    GdkRGBA colour;

    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &colour);
    gdk_cairo_set_source_rgba(cr, &colour);
    cairo_translate(cr, width / 2.0, height / 2.0);
    cairo_scale(cr, radius, radius);
    cairo_set_line_width(cr, 0.16);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    switch (self->look) {
    case OQC_OUTCOME_PASS:
        cairo_arc(cr, 0, 0, 0.9, 0, 2 * G_PI);
        add_line(cr, -0.42, 0.03, -0.12, 0.34);
        cairo_line_to(cr, 0.44, -0.3);
        break;
    case OQC_OUTCOME_FAIL:
        cairo_rectangle(cr, -0.85, -0.85, 1.7, 1.7);
        add_line(cr, -0.4, -0.4, 0.4, 0.4);
        add_line(cr, -0.4, 0.4, 0.4, -0.4);
        break;
    case OQC_OUTCOME_STATION_ERROR:
        add_line(cr, 0, -0.82, 0.9, 0.78);
        cairo_line_to(cr, -0.9, 0.78);
        cairo_close_path(cr);
        add_line(cr, 0, -0.2, 0, 0.2);
        add_line(cr, 0, 0.48, 0, 0.48);
        break;
    case OQC_OUTCOME_ABORTED:
        add_line(cr, 0, -0.9, 0.9, 0);
        cairo_line_to(cr, 0, 0.9);
        cairo_line_to(cr, -0.9, 0);
        cairo_close_path(cr);
        add_line(cr, -0.32, 0, 0.32, 0);
        break;
    }
    cairo_stroke(cr);
}

static void oqc_verdict_card_class_init(OqcVerdictCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_css_name(widget_class, "verdict");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/verdict-card.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcVerdictCard, shape);
    gtk_widget_class_bind_template_child(widget_class, OqcVerdictCard, subject);
    gtk_widget_class_bind_template_child(widget_class, OqcVerdictCard, word);
    gtk_widget_class_bind_template_child(widget_class, OqcVerdictCard, details);
}

static void oqc_verdict_card_init(OqcVerdictCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->shape, draw_shape, self, NULL);
}
