/* The products and their profiles. An edit, a copy or an imported file is a draft until it is
 * saved, and drafts stay while other products are looked at. */
#include <glib/gi18n.h>

#include "app/product/catalogue.h"
#include "app/text/decode.h"
#include "db/file/backup.h"
#include "db/records/revision.h"
#include "reports/common/file.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/pages.h"
#include "ui/qa/products/profile-editor.h"
#include "ui/qa/products/profile-learning.h"
#include "ui/qa/products/profile-trial.h"
#include "ui/qa/revisions/history.h"
#include "ui/qa/revisions/saving.h"
#include "ui/widgets/helpers.h"

G_DECLARE_FINAL_TYPE(OqcProductsPage, oqc_products_page, OQC, PRODUCTS_PAGE, GtkBox)

struct _OqcProductsPage {
    GtkBox parent;
    OqcContext *context;
    GtkListBox *list;
    GtkLabel *title;
    GtkWidget *rival;
    GtkStack *views;
    OqcProfileEditor *editor;
    OqcRevisionHistory *history;
    OqcProfileTrial *trial;
    OqcProfileLearning *learning;
    GHashTable *drafts; /* texts, by the name that they are listed under */
    char *name;         /* of the selected row */
    OqcProduct *saved;  /* NULL for a product that is only a draft */
};

G_DEFINE_FINAL_TYPE(OqcProductsPage, oqc_products_page, GTK_TYPE_BOX)

/* A profile on its way to or from a file. */
typedef struct {
    char *name, *text, *path;
} Transfer;

static void transfer_free(gpointer data)
{
    Transfer *transfer = data;

    g_free(transfer->name);
    g_free(transfer->text);
    g_free(transfer->path);
    g_free(transfer);
}

static void start_transfer(OqcProductsPage *self, const OqcJob *job, const char *path)
{
    const Transfer transfer = {g_strdup(self->name), oqc_profile_editor_dup_text(self->editor),
                               g_strdup(path)};

    oqc_context_run(self->context, job, self, g_memdup2(&transfer, sizeof transfer));
}

static OqcProduct *find_saved(OqcProductsPage *self, const char *name)
{
    return oqc_catalogue_find(oqc_context_get_db(self->context), name, NULL);
}

static void describe_row(OqcProductsPage *self, gpointer row, const OqcProduct *saved)
{
    g_autofree char *revision = g_strdup_printf(_("Revision %d"), saved ? saved->revision : 0);
    const char *text = saved != NULL && saved->revision > 0 ? revision : _("As shipped");

    if (g_hash_table_contains(self->drafts, g_object_get_data(row, "name")))
        text = _("Unsaved changes");
    adw_action_row_set_subtitle(row, text);
}

static void edited_cb(OqcProductsPage *self)
{
    OqcProduct *product = oqc_profile_editor_get_product(self->editor);
    g_autofree char *text = oqc_profile_editor_dup_text(self->editor);
    g_autofree char *shipped = oqc_catalogue_shipped_text(self->name);
    g_autoptr(GPtrArray) revisions = oqc_db_list_revisions(
        oqc_context_get_db(self->context), OQC_REVISION_PRODUCT, self->name, NULL, NULL);
    const gboolean changed = self->saved == NULL || !g_str_equal(text, self->saved->text);
    const gboolean rival = self->saved != NULL && self->saved->rival;
    const gboolean is_qa = oqc_context_is_qa(self->context);
    GtkWidget *widget = GTK_WIDGET(self);

    if (changed)
        g_hash_table_insert(self->drafts, g_strdup(self->name), g_strdup(text));
    else
        g_hash_table_remove(self->drafts, self->name);
    oqc_context_set_unsaved(self->context, _("Products"), g_hash_table_size(self->drafts) > 0);
    describe_row(self, gtk_list_box_get_selected_row(self->list), self->saved);
    gtk_widget_set_visible(self->rival, rival);
    gtk_widget_action_set_enabled(widget, "product.save", is_qa && product && (changed || rival));
    gtk_widget_action_set_enabled(widget, "product.discard", changed);
    gtk_widget_action_set_enabled(widget, "product.copy", is_qa);
    gtk_widget_action_set_enabled(widget, "product.import", is_qa);
    oqc_profile_editor_set_editable(self->editor, is_qa);
    oqc_revision_history_show(self->history, changed ? text : NULL, revisions, _("As shipped"),
                              shipped);
    oqc_profile_trial_set_product(self->trial, self->context, product);
    oqc_profile_learning_set_product(self->learning, self->context, product);
}

static void row_selected_cb(OqcProductsPage *self, GtkListBoxRow *row)
{
    if (row == NULL)
        return;
    g_free(self->name);
    self->name = g_strdup(g_object_get_data(G_OBJECT(row), "name"));
    g_clear_pointer(&self->saved, oqc_product_unref);
    self->saved = find_saved(self, self->name);

    const char *draft = g_hash_table_lookup(self->drafts, self->name);
    const char *saved = self->saved != NULL ? self->saved->text : "";
    gtk_label_set_text(self->title, self->name);
    oqc_profile_editor_set_text(self->editor, draft != NULL ? draft : saved);
}

static void add_row(OqcProductsPage *self, const char *name, GtkListBoxRow **selected)
{
    g_autoptr(OqcProduct) saved = find_saved(self, name);
    AdwActionRow *row = oqc_text_row_new(name, NULL);

    g_object_set_data_full(G_OBJECT(row), "name", g_strdup(name), g_free);
    describe_row(self, row, saved);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    if (*selected == NULL || g_strcmp0(name, self->name) == 0)
        *selected = GTK_LIST_BOX_ROW(row);
}

static void refresh(gpointer data)
{
    OqcProductsPage *self = data;
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) names = oqc_catalogue_names(oqc_context_get_db(self->context), &error);
    g_autofree gpointer *drafts = g_hash_table_get_keys_as_array(self->drafts, NULL);
    GtkListBoxRow *selected = NULL;

    if (names == NULL) {
        oqc_show_error(self, _("Products Not Read"), error);
        return;
    }
    gtk_list_box_select_row(self->list, NULL);
    oqc_widget_clear(self->list);
    for (char **name = names; *name != NULL; name++)
        add_row(self, *name, &selected);
    for (gpointer *name = drafts; *name != NULL; name++) {
        if (!g_strv_contains((const char *const *)names, *name))
            add_row(self, *name, &selected);
    }
    gtk_list_box_select_row(self->list, selected);
}

/* Selects a product, with this text as its draft unless that is NULL. */
static void show_product(OqcProductsPage *self, const char *name, const char *draft)
{
    g_autoptr(OqcProduct) saved = find_saved(self, name);
    g_autofree char *earlier = self->name;

    self->name = g_strdup(saved != NULL ? saved->name : name);
    if (draft != NULL)
        g_hash_table_insert(self->drafts, g_strdup(self->name), g_strdup(draft));
    gtk_stack_set_visible_child_name(self->views, "profile");
    refresh(self);
}

static void revision_chosen_cb(OqcProductsPage *self, const char *text)
{
    show_product(self, self->name, text);
}

static void learnt_cb(OqcProductsPage *self, const char *text)
{
    show_product(self, self->name, text);
    oqc_show_toast(self, _("Check the profile, then save it."));
}

/* The draft is listed under `revision->product`, and its text may name another. */
static void saved_cb(gpointer owner, const OqcRevision *revision)
{
    OqcProductsPage *self = owner;
    g_autoptr(OqcProduct) product = oqc_product_parse(revision->text, revision->product, NULL);

    g_hash_table_remove(self->drafts, revision->product);
    show_product(self, product->name, NULL);
    oqc_show_toast(self, _("Saved. New lots of %s use this profile."), product->name);
}

/* It lists the changes against the product that the text names, which is the one it revises. */
static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcProductsPage *self = OQC_PRODUCTS_PAGE(widget);
    const OqcProduct *product = oqc_profile_editor_get_product(self->editor);
    g_autoptr(OqcProduct) saved = find_saved(self, product->name);
    g_autofree char *text = oqc_profile_editor_dup_text(self->editor);
    g_autoptr(GString) body = g_string_new(NULL);

    g_string_printf(body,
                    saved != NULL ? _("This revises %s. Open lots keep the profile they have.")
                                  : _("This adds the product %s."),
                    product->name);
    oqc_revision_list_changes(body, (saved ? saved : product)->text, product->text);
    oqc_revision_propose(
        self->context, self, &(OqcReasonPrompt){_("Save the Profile?"), body->str, _("_Save")},
        &(OqcRevision){.subject = OQC_REVISION_PRODUCT, .product = self->name, .text = text},
        saved_cb);
}

static void discard_cb(gpointer widget, const char *reason, gpointer data)
{
    OqcProductsPage *self = widget;

    g_hash_table_remove(self->drafts, self->name);
    refresh(self);
}

static void discard(GtkWidget *widget, const char *action, GVariant *parameter)
{
    oqc_ask_to_discard(widget, NULL, discard_cb, NULL);
}

static void copy_cb(gpointer widget, const char *name, gpointer data)
{
    OqcProductsPage *self = widget;
    g_autofree char *original = oqc_profile_editor_dup_text(self->editor);
    g_autoptr(GString) text = g_string_new(original);
    g_autoptr(OqcProduct) taken = name != NULL ? find_saved(self, name) : NULL;

    if (name == NULL || taken != NULL || g_hash_table_contains(self->drafts, name)) {
        oqc_show_toast(self, _("Not copied. Give a name that no product has."));
        return;
    }
    oqc_settings_edit(text, "product", "name", name);
    show_product(self, name, text->str);
}

static void copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    oqc_ask_name(widget,
                 (OqcReasonPrompt){_("Copy the Profile"), NULL, _("_Copy"),
                                   .field = _("Name of the new product")},
                 "", copy_cb);
}

/* A file that is refused opens all the same, under its own name, to be corrected here. */
static gboolean import_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Transfer *transfer = data;

    g_free(transfer->text);
    transfer->text = oqc_text_load(transfer->path, OQC_SETTINGS_MAX_BYTES, error);
    if (transfer->text == NULL)
        return FALSE;

    g_autoptr(OqcProduct) product = oqc_product_parse(transfer->text, "", NULL);
    g_free(transfer->name);
    transfer->name =
        product != NULL ? g_strdup(product->name) : g_filename_display_basename(transfer->path);
    return TRUE;
}

static void import_done(gpointer self, gpointer data, const GError *error)
{
    const Transfer *transfer = data;

    show_product(self, transfer->name, transfer->text);
    oqc_show_toast(self, _("Check the profile, then save it."));
}

static void import_cb(gpointer self, const char *path)
{
    static const OqcJob job = {import_work, import_done, transfer_free, N_("Profile Not Read")};

    start_transfer(self, &job, path);
}

static void import(GtkWidget *widget, const char *action, GVariant *parameter)
{
    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_OPEN, _("Import a Profile"), NULL, import_cb);
}

static gboolean export_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Transfer *transfer = data;

    return oqc_db_check_not_own_file(db, transfer->path, error) &&
           oqc_file_save(transfer->path, transfer->text, strlen(transfer->text), error);
}

static void export_done(gpointer self, gpointer data, const GError *error)
{
    oqc_show_toast(self, _("The profile was exported."));
}

static void export_cb(gpointer self, const char *path)
{
    static const OqcJob job = {export_work, export_done, transfer_free, N_("Profile Not Exported")};

    start_transfer(self, &job, path);
}

static void export(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const char *name = OQC_PRODUCTS_PAGE(widget)->name;
    g_autofree char *stem = oqc_file_stem(name, name, FALSE);
    g_autofree char *file = g_strconcat(stem, ".profile", NULL);

    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export the Profile"), file, export_cb);
}

GtkWidget *oqc_products_page_new(OqcContext *context)
{
    OqcProductsPage *self = g_object_new(oqc_products_page_get_type(), NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_products_page_finalize(GObject *object)
{
    OqcProductsPage *self = OQC_PRODUCTS_PAGE(object);

    g_hash_table_unref(self->drafts);
    g_free(self->name);
    g_clear_pointer(&self->saved, oqc_product_unref);
    G_OBJECT_CLASS(oqc_products_page_parent_class)->finalize(object);
}

static void oqc_products_page_class_init(OqcProductsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = oqc_products_page_finalize;
    g_type_ensure(OQC_TYPE_PROFILE_EDITOR);
    g_type_ensure(OQC_TYPE_REVISION_HISTORY);
    g_type_ensure(OQC_TYPE_PROFILE_TRIAL);
    g_type_ensure(OQC_TYPE_PROFILE_LEARNING);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/products/products-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, list);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, title);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, rival);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, views);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, editor);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, history);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, trial);
    gtk_widget_class_bind_template_child(widget_class, OqcProductsPage, learning);
    gtk_widget_class_bind_template_callback(widget_class, learnt_cb);
    gtk_widget_class_bind_template_callback(widget_class, row_selected_cb);
    gtk_widget_class_bind_template_callback(widget_class, edited_cb);
    gtk_widget_class_bind_template_callback(widget_class, revision_chosen_cb);
    gtk_widget_class_install_action(widget_class, "product.save", NULL, save);
    gtk_widget_class_install_action(widget_class, "product.discard", NULL, discard);
    gtk_widget_class_install_action(widget_class, "product.copy", NULL, copy);
    gtk_widget_class_install_action(widget_class, "product.import", NULL, import);
    gtk_widget_class_install_action(widget_class, "product.export", NULL, export);
}

static void oqc_products_page_init(OqcProductsPage *self)
{
    self->drafts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    gtk_widget_init_template(GTK_WIDGET(self));
}
