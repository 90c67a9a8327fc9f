#include "ui/qa/products/profile-editor.h"

#include <glib/gi18n.h>

#include "app/text/key-line.h"
#include "app/text/settings.h"
#include "ui/common/context.h"
#include "ui/widgets/helpers.h"

struct _OqcProfileEditor {
    GtkBox parent;
    GtkTextView *view;
    GtkTextBuffer *buffer;
    GtkLabel *verdict;
    GtkWidget *go;
    OqcProduct *product;
    int wrong_line; /* from 1; 0 for none */
    gboolean replacing;
};

G_DEFINE_FINAL_TYPE(OqcProfileEditor, oqc_profile_editor, GTK_TYPE_BOX)

char *oqc_profile_editor_dup_text(OqcProfileEditor *self)
{
    char *text = NULL;

    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

OqcProduct *oqc_profile_editor_get_product(OqcProfileEditor *self)
{
    return self->product;
}

void oqc_profile_editor_set_editable(OqcProfileEditor *self, gboolean editable)
{
    gtk_text_view_set_editable(self->view, editable);
}

static void mark_lines(OqcProfileEditor *self)
{
    GtkTextIter start, end;

    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_remove_all_tags(self->buffer, &start, &end);
    for (int number = 1; !gtk_text_iter_is_end(&start); number++, start = end) {
        end = start;
        gtk_text_iter_forward_line(&end);

        g_autofree char *text = gtk_text_iter_get_text(&start, &end);
        g_auto(OqcKeyLine) line = oqc_key_line_parse(text);
        if (line.kind == OQC_KEY_LINE_BLANK || line.kind == OQC_KEY_LINE_GROUP)
            gtk_text_buffer_apply_tag_by_name(
                self->buffer, line.kind == OQC_KEY_LINE_GROUP ? "group" : "comment", &start, &end);
        if (number == self->wrong_line)
            gtk_text_buffer_apply_tag_by_name(self->buffer, "wrong", &start, &end);
    }
}

static void changed_cb(OqcProfileEditor *self)
{
    g_autoptr(GError) error = NULL;

    if (self->replacing)
        return;
    g_autofree char *text = oqc_profile_editor_dup_text(self);
    g_clear_pointer(&self->product, oqc_product_unref);
    self->product = oqc_product_parse(text, "", &error);
    self->wrong_line = 0;
    if (error == NULL) {
        g_autoptr(GString) verdict = g_string_new(_("The profile is valid."));

        for (guint i = 0; i < self->product->warnings->len; i++)
            g_string_append_printf(verdict, "\n%s",
                                   (const char *)self->product->warnings->pdata[i]);
        oqc_label_show(self->verdict, verdict->str);
    } else {
        const char *cause = oqc_settings_split_error(error, &self->wrong_line);

        if (self->wrong_line > 0)
            oqc_label_printf(self->verdict, _("Line %d: %s"), self->wrong_line, cause);
        else
            oqc_label_show(self->verdict, cause);
    }
    oqc_widget_set_class(self->verdict, "error", error != NULL);
    oqc_widget_set_class(self->verdict, "dim-label", error == NULL);
    gtk_widget_set_visible(self->go, self->wrong_line > 0);
    mark_lines(self);
    g_signal_emit_by_name(self, "changed");
}

void oqc_profile_editor_set_text(OqcProfileEditor *self, const char *text)
{
    g_autofree char *present = oqc_profile_editor_dup_text(self);
    GtkTextIter start;

    if (!g_str_equal(present, text)) {
        self->replacing = TRUE;
        gtk_text_buffer_set_text(self->buffer, text, -1);
        gtk_text_buffer_get_start_iter(self->buffer, &start);
        gtk_text_buffer_place_cursor(self->buffer, &start);
        self->replacing = FALSE;
    }
    changed_cb(self);
}

static void go_to_line(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcProfileEditor *self = OQC_PROFILE_EDITOR(widget);
    GtkTextIter line;

    gtk_text_buffer_get_iter_at_line(self->buffer, &line, self->wrong_line - 1);
    gtk_text_buffer_place_cursor(self->buffer, &line);
    gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(self->buffer), 0, TRUE, 0,
                                 0.5);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void oqc_profile_editor_finalize(GObject *object)
{
    g_clear_pointer(&OQC_PROFILE_EDITOR(object)->product, oqc_product_unref);
    G_OBJECT_CLASS(oqc_profile_editor_parent_class)->finalize(object);
}

static void oqc_profile_editor_class_init(OqcProfileEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_profile_editor_finalize;
    g_signal_new("changed", OQC_TYPE_PROFILE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/products/profile-editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcProfileEditor, view);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileEditor, buffer);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileEditor, verdict);
    gtk_widget_class_bind_template_child(widget_class, OqcProfileEditor, go);
    gtk_widget_class_bind_template_callback(widget_class, changed_cb);
    gtk_widget_class_install_action(widget_class, "editor.go", NULL, go_to_line);
}

/* The colours suit the light and the dark style alike. */
static void oqc_profile_editor_init(OqcProfileEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_text_buffer_create_tag(self->buffer, "comment", "foreground", "#7c8088", NULL);
    gtk_text_buffer_create_tag(self->buffer, "group", "foreground", "#3584e4", "weight",
                               PANGO_WEIGHT_BOLD, NULL);
    gtk_text_buffer_create_tag(self->buffer, "wrong", "paragraph-background",
                               "rgba(224, 27, 36, 0.25)", NULL);
}
