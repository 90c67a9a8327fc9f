#include "ui/qa/desk.h"

#include <glib/gi18n.h>

#include "ui/qa/common/pages.h"
#include "ui/widgets/helpers.h"

typedef struct {
    const char *name, *title, *icon;
    GtkWidget *(*create)(OqcContext *context);
} Page;

static const Page pages[] = {
    {"attention", N_("Needs attention"), "dialog-warning-symbolic", oqc_attention_page_new},
    {"lots", N_("Lots"), "view-list-symbolic", oqc_lots_page_new},
    {"reliability", N_("Reliability"), "alarm-symbolic", oqc_reliability_page_new},
    {"plans", N_("Plans"), "accessories-calculator-symbolic", oqc_plans_page_new},
    {"products", N_("Products"), "video-display-symbolic", oqc_products_page_new},
    {"trends", N_("Trends"), "oqc-trends-symbolic", oqc_trends_page_new},
    {"bench", N_("Bench"), "applications-engineering-symbolic", oqc_bench_page_new},
    {"people", N_("People"), "system-users-symbolic", oqc_people_page_new},
    {"audit", N_("Audit"), "security-high-symbolic", oqc_audit_page_new},
    {"server", N_("Server"), "network-server-symbolic", oqc_server_page_new},
};

struct _OqcDesk {
    GtkBox parent;
    OqcContext *context;
    GtkListBox *sidebar;
    GtkStack *stack;
    GtkWidget *read_only;
};

G_DEFINE_FINAL_TYPE(OqcDesk, oqc_desk, GTK_TYPE_BOX)

static void row_selected_cb(OqcDesk *self, GtkListBoxRow *row)
{
    if (row == NULL)
        return;
    const Page *page = &pages[gtk_list_box_row_get_index(row)];

    if (gtk_stack_get_child_by_name(self->stack, page->name) == NULL)
        gtk_stack_add_named(self->stack, page->create(self->context), page->name);
    gtk_stack_set_visible_child_name(self->stack, page->name);
}

void oqc_desk_show_page(OqcDesk *self, const char *name)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(pages); i++) {
        if (g_str_equal(pages[i].name, name))
            gtk_list_box_select_row(self->sidebar, gtk_list_box_get_row_at_index(self->sidebar, i));
    }
}

static void refresh(gpointer data)
{
    OqcDesk *self = data;

    gtk_widget_set_visible(self->read_only, !oqc_context_is_qa(self->context));
    if (gtk_list_box_get_selected_row(self->sidebar) == NULL)
        oqc_desk_show_page(self, pages[0].name);
}

GtkWidget *oqc_desk_new(OqcContext *context)
{
    OqcDesk *self = g_object_new(OQC_TYPE_DESK, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_desk_class_init(OqcDeskClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/desk.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcDesk, sidebar);
    gtk_widget_class_bind_template_child(widget_class, OqcDesk, stack);
    gtk_widget_class_bind_template_child(widget_class, OqcDesk, read_only);
    gtk_widget_class_bind_template_callback(widget_class, row_selected_cb);
}

static void oqc_desk_init(OqcDesk *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));

        gtk_box_append(box, gtk_image_new_from_icon_name(pages[i].icon));
        gtk_box_append(box, gtk_label_new(_(pages[i].title)));
        gtk_list_box_append(self->sidebar, GTK_WIDGET(box));
        oqc_widget_set_name(gtk_widget_get_parent(GTK_WIDGET(box)), _(pages[i].title));
    }
}
