#include "ui/operator/unit/mark-chooser.h"

#include <glib/gi18n.h>
#include <math.h>

#include "reports/common/labels.h"
#include "ui/common/context.h"
#include "ui/operator/common/number-field.h"
#include "ui/operator/unit/mark-drawing.h"
#include "ui/operator/unit/tiles.h"
#include "ui/widgets/helpers.h"
#include "ui/widgets/keypad.h"

/* In millimetres. */
#define SMALLEST_MARK 0.001
#define LARGEST_MARK 500

struct _OqcMarkChooser {
    GtkBox parent;
    const GPtrArray *rules;
    OqcAnswer earlier;

    GtkFlowBox *tiles;
    GtkWidget *sizes, *length, *width, *add;
    GtkLabel *width_title, *limits, *outcome, *added;
    GtkCheckButton *affects;
};

G_DEFINE_FINAL_TYPE(OqcMarkChooser, oqc_mark_chooser, GTK_TYPE_BOX)

/* NULL on the tile that chooses nothing. */
static const OqcCosmeticRule *get_rule(OqcMarkChooser *self)
{
    const int index = oqc_tiles_get_selected(self->tiles);

    return index >= 0 && index < (int)self->rules->len ? self->rules->pdata[index] : NULL;
}

gboolean oqc_mark_chooser_read(OqcMarkChooser *self, OqcAnswer *answer)
{
    const OqcCosmeticRule *rule = get_rule(self);
    double length = NAN, width = NAN;
    const gboolean length_valid =
        oqc_number_field_read(self->length, SMALLEST_MARK, LARGEST_MARK, &length);
    const gboolean width_valid =
        oqc_number_field_read(self->width, SMALLEST_MARK, LARGEST_MARK, &width);

    *answer = self->earlier;
    if (rule != NULL)
        answer->findings[answer->n_findings++] = (OqcFinding){
            .rule = rule,
            .length = length / 1000,
            .width = width / 1000,
            .affects_picture = gtk_check_button_get_active(self->affects),
        };
    return length_valid && width_valid;
}

static const char *describe_outcome(const OqcAnswer *answer, gboolean valid)
{
    const OqcFinding *finding = &answer->findings[answer->n_findings - 1];

    if (!valid)
        return _("Type each size as a number of millimetres, such as 0.25.");
    if (oqc_cosmetic_needs_size(finding->rule) && isnan(finding->length + finding->width))
        return _("Without its sizes, this mark counts as a defect.");
    return oqc_cosmetic_is_defect(answer->findings, answer->n_findings - 1)
               ? _("This mark counts as a defect.")
               : _("This mark is allowed.");
}

static void update(OqcMarkChooser *self)
{
    const OqcCosmeticRule *rule = get_rule(self);
    g_autoptr(GString) added = g_string_new(NULL);
    OqcAnswer answer;
    const gboolean valid = oqc_mark_chooser_read(self, &answer);

    for (guint i = 0; i < self->earlier.n_findings; i++)
        g_string_append_printf(added, "%s%s", i > 0 ? " · " : "",
                               oqc_label(OQC_LABEL_DEFECT, answer.findings[i].rule->code));
    oqc_label_show(self->added, added->str);
    oqc_label_show(self->outcome, rule != NULL ? describe_outcome(&answer, valid) : " ");
    gtk_widget_set_sensitive(self->add,
                             rule != NULL && valid && answer.n_findings < OQC_ANSWER_MAX_ITEMS);
    g_signal_emit_by_name(self, "changed");
}

static void focus_sizes(OqcMarkChooser *self)
{
    if (gtk_widget_get_visible(self->sizes))
        gtk_widget_grab_focus(self->length);
}

static void selected_cb(OqcMarkChooser *self)
{
    const OqcCosmeticRule *rule = get_rule(self);
    const char *width_title =
        rule != NULL && rule->kind == OQC_COSMETIC_CHIP ? _("Depth, mm") : _("Width, mm");
    g_autofree char *limits = rule != NULL ? oqc_cosmetic_describe(rule) : NULL;

    gtk_label_set_text(self->limits, limits != NULL ? limits : "");
    gtk_editable_set_text(GTK_EDITABLE(self->length), "");
    gtk_editable_set_text(GTK_EDITABLE(self->width), "");
    gtk_check_button_set_active(self->affects, FALSE);
    gtk_label_set_text(self->width_title, width_title);
    oqc_widget_set_name(self->width, width_title);
    gtk_widget_set_visible(self->sizes, rule != NULL && oqc_cosmetic_needs_size(rule));
    gtk_widget_set_visible(GTK_WIDGET(self->affects), rule != NULL && rule->picture_fails);
    focus_sizes(self);
    update(self);
}

static void enter_cb(OqcMarkChooser *self, GtkWidget *field)
{
    oqc_number_field_go_on(field, (GtkWidget *[]){self->length, self->width, NULL});
}

static void add_cb(OqcMarkChooser *self)
{
    OqcAnswer answer;

    oqc_mark_chooser_read(self, &answer);
    self->earlier = answer;
    oqc_tiles_select(self->tiles, (int)self->rules->len);
}

void oqc_mark_chooser_begin(OqcMarkChooser *self, const OqcProduct *product)
{
    self->rules = product->cosmetics;
    self->earlier = (OqcAnswer){.kind = OQC_ANSWER_FAIL};
    oqc_widget_clear(self->tiles);
    for (guint i = 0; i < self->rules->len; i++) {
        const OqcCosmeticRule *rule = self->rules->pdata[i];

        oqc_tiles_add(self->tiles, oqc_mark_drawing_new(rule),
                      oqc_label(OQC_LABEL_DEFECT, rule->code));
    }
    oqc_tiles_add_none(self->tiles, _("No mark"));
    oqc_tiles_select(self->tiles, 0);
}

void oqc_mark_chooser_step(OqcMarkChooser *self)
{
    oqc_tiles_select(self->tiles, oqc_tiles_get_selected(self->tiles) + 1);
}

static void oqc_mark_chooser_dispose(GObject *object)
{
    OqcMarkChooser *self = OQC_MARK_CHOOSER(object);

    if (self->tiles != NULL)
        g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->tiles), self);
    G_OBJECT_CLASS(oqc_mark_chooser_parent_class)->dispose(object);
}

static void oqc_mark_chooser_class_init(OqcMarkChooserClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_mark_chooser_dispose;
    g_signal_new("changed", OQC_TYPE_MARK_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("operator/unit/mark-chooser.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, tiles);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, sizes);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, length);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, width);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, add);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, width_title);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, outcome);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, limits);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, added);
    gtk_widget_class_bind_template_child(widget_class, OqcMarkChooser, affects);
    gtk_widget_class_bind_template_callback(widget_class, update);
    gtk_widget_class_bind_template_callback(widget_class, selected_cb);
    gtk_widget_class_bind_template_callback(widget_class, focus_sizes);
    gtk_widget_class_bind_template_callback(widget_class, enter_cb);
    gtk_widget_class_bind_template_callback(widget_class, add_cb);
}

static void oqc_mark_chooser_init(OqcMarkChooser *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_keypad_attach(self->length, OQC_KEYPAD_NUMBER);
    oqc_keypad_attach(self->width, OQC_KEYPAD_NUMBER);
}
