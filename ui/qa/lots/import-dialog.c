#include "ui/qa/lots/import-dialog.h"

#include "app/common/error.h"
#include "app/lot/pending.h"
#include "ui/common/dialogs.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

#define PREVIEW_ROWS 8
#define MAX_PLACES 100
#define MAX_NOTES 8
#define NAMED_DISAGREEMENTS 5
#define UNCHOSEN (OQC_TABLE_ABSENT - 1)

#define OQC_TYPE_IMPORT_DIALOG (oqc_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(OqcImportDialog, oqc_import_dialog, OQC, IMPORT_DIALOG, AdwWindow)

struct _OqcImportDialog {
    AdwWindow parent;
    OqcContext *context;
    char *path;
    OqcImport *import;                /* as shown; NULL while the file is being read */
    guint chosen[OQC_IMPORT_COLUMNS]; /* places, or UNCHOSEN */
    gboolean showing;                 /* the controls are being set, and not by a person */
    GtkLabel *questions, *summary, *notes;
    GtkGrid *grid;
    GtkBox *units;
    GtkDropDown *sheet, *encoding, *decimal;
    GtkCheckButton *add_up, *skip_other_products, *skip_bad_rows;
};

G_DEFINE_FINAL_TYPE(OqcImportDialog, oqc_import_dialog, ADW_TYPE_WINDOW)

typedef struct {
    char *path, *encoding, *sheet, *columns, *pieces;
    OqcImportChoices choices;
    OqcImport *import;
    OqcPendingImport counts;
} Work;

static void read_again(OqcImportDialog *self);

static void work_free(gpointer data)
{
    g_autofree Work *work = data;

    g_free(work->path);
    g_free(work->encoding);
    g_free(work->sheet);
    g_free(work->columns);
    g_free(work->pieces);
    g_clear_pointer(&work->import, oqc_import_free);
}

static void meaning_changed_cb(OqcImportDialog *self, GParamSpec *property, GtkDropDown *meaning)
{
    const guint selected = gtk_drop_down_get_selected(meaning);
    const guint former = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(meaning), "shown"));
    const guint place = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(meaning), "place"));

    if (self->showing)
        return;
    for (guint column = 0; column < OQC_IMPORT_COLUMNS; column++)
        if (self->chosen[column] == place || column + 1 == former)
            self->chosen[column] =
                oqc_import_columns[column].required ? UNCHOSEN : OQC_TABLE_ABSENT;
    if (selected > 0)
        self->chosen[selected - 1] = place;
    read_again(self);
}

static GtkWidget *new_meaning(OqcImportDialog *self, guint place)
{
    const char *const names[] = {_("Left out"),        _("Lot"),      _("Product"), _("Size"),
                                 _("Unit of measure"), _("Customer"), _("Order"),   _("Date code"),
                                 _("Notes"),           NULL};
    GtkWidget *meaning = gtk_drop_down_new_from_strings(names);
    g_autofree char *letters = oqc_sheet_letters(place);
    g_autofree char *name = g_strdup_printf(_("Column %s"), letters);

    G_STATIC_ASSERT(G_N_ELEMENTS(names) == OQC_IMPORT_COLUMNS + 2);
    oqc_widget_set_name(meaning, name);
    g_object_set_data(G_OBJECT(meaning), "place", GUINT_TO_POINTER(place));
    g_signal_connect_swapped(meaning, "notify::selected", G_CALLBACK(meaning_changed_cb), self);
    gtk_grid_attach(self->grid, meaning, (int)place, 0, 1, 1);
    return meaning;
}

static void add_cell(OqcImportDialog *self, guint place, guint row, const char *text,
                     const char *css_class)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "single-line-mode", TRUE,
                     "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 24, "width-chars",
                     (int)MIN(g_utf8_strlen(text, -1), 24), "margin-start", 6, NULL);

    if (css_class != NULL)
        gtk_widget_add_css_class(label, css_class);
    gtk_grid_attach(self->grid, label, (int)place, (int)row, 1, 1);
}

/* The choosers stay, so that the one in use keeps the focus. */
static void show_table(OqcImportDialog *self, const OqcTable *table)
{
    const guint width = MIN(oqc_table_width(table), MAX_PLACES);

    for (guint row = 0; row <= PREVIEW_ROWS; row++)
        gtk_grid_remove_row(self->grid, 1);
    while (gtk_grid_get_child_at(self->grid, (int)width, 0) != NULL)
        gtk_grid_remove_column(self->grid, (int)width);
    for (guint place = 0; place < width; place++) {
        const guint column = oqc_table_get_column(table, place);
        const guint shown = column != OQC_TABLE_ABSENT ? column + 1 : 0;
        GtkWidget *meaning = gtk_grid_get_child_at(self->grid, (int)place, 0);
        g_autofree char *letters = oqc_sheet_letters(place);
        g_autofree char *heading = g_strjoin("  ", letters, oqc_table_heading(table, place), NULL);

        if (meaning == NULL)
            meaning = new_meaning(self, place);
        gtk_drop_down_set_selected(GTK_DROP_DOWN(meaning), shown);
        g_object_set_data(G_OBJECT(meaning), "shown", GUINT_TO_POINTER(shown));
        add_cell(self, place, 1, heading, "heading");
        for (guint row = 0; row < MIN(oqc_table_rows(table), PREVIEW_ROWS); row++)
            add_cell(self, place, row + 2, oqc_table_cell(table, row, place),
                     shown == 0 ? "dim-label" : NULL);
    }
}

static void show_messages(GtkLabel *label, const GPtrArray *messages, guint total, const char *path)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *name = g_filename_display_basename(path);
    const guint shown = MIN(messages->len, MAX_NOTES);

    for (guint i = 0; i < shown; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", (const char *)messages->pdata[i]);
    if (total > shown)
        g_string_append_printf(g_string_append_c(text, '\n'), _("And %u more."), total - shown);
    g_string_replace(text, path, name, 0);
    oqc_label_show(label, text->len > 0 ? text->str : NULL);
}

static void show_summary(OqcImportDialog *self, const GArray *lots)
{
    gint64 pieces = 0;

    for (guint i = 0; i < lots->len; i++)
        pieces += g_array_index(lots, OqcImportedLot, i).size;
    oqc_label_printf(self->summary, _("Lots to import: %u. Units in them: %lld."), lots->len,
                     (long long)pieces);
}

static void add_unit(OqcImportDialog *self, const char *unit)
{
    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(self->units)); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        if (g_strcmp0(g_object_get_data(G_OBJECT(child), "unit"), unit) == 0)
            return;

    g_autofree char *name = g_strdup_printf(_("Pieces in one %s"), unit);
    GtkWidget *field = g_object_new(GTK_TYPE_ENTRY, "input-purpose", GTK_INPUT_PURPOSE_DIGITS,
                                    "width-chars", 7, "max-width-chars", 7, NULL);

    oqc_widget_set_name(field, name);
    g_object_set_data_full(G_OBJECT(field), "unit", g_strdup(unit), g_free);
    g_signal_connect_swapped(field, "changed", G_CALLBACK(read_again), self);
    gtk_box_append(self->units, gtk_label_new(name));
    gtk_box_append(self->units, field);
    gtk_widget_show(GTK_WIDGET(self->units));
}

/* A control appears when the file first calls for it, and then stays. */
static void offer(gpointer control, gboolean wanted)
{
    if (wanted)
        gtk_widget_show(GTK_IS_DROP_DOWN(control) ? gtk_widget_get_parent(control) : control);
}

static void show_choices(OqcImportDialog *self, const OqcImport *import)
{
    const char *const *sheets = oqc_table_get_sheet_names(import->table);
    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(self->sheet));

    if (g_list_model_get_n_items(G_LIST_MODEL(list)) == 1)
        gtk_string_list_splice(list, 1, 0, sheets);
    offer(self->sheet, import->heeds & OQC_ANSWER_SHEET);
    offer(self->encoding, import->heeds & OQC_ANSWER_ENCODING);
    offer(self->decimal, import->heeds & OQC_ANSWER_DECIMAL);
    offer(self->add_up, import->heeds & OQC_ANSWER_ADD_UP);
    offer(self->skip_other_products, import->heeds & OQC_ANSWER_OTHER_PRODUCTS);
    offer(self->skip_bad_rows, import->heeds & OQC_ANSWER_BAD_ROWS);
    for (guint i = 0; i < import->open_units->len; i++)
        add_unit(self, import->open_units->pdata[i]);
}

static gboolean read_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Work *work = data;

    work->import = oqc_import_read(db, work->path, &work->choices, error);
    return work->import != NULL;
}

static void read_done(gpointer owner, gpointer data, const GError *error)
{
    OqcImportDialog *self = owner;

    oqc_label_show(self->summary, NULL);
    if (error != NULL) {
        oqc_label_show(self->questions, error->message);
        offer(self->encoding, gtk_grid_get_child_at(self->grid, 0, 0) == NULL);
        return;
    }
    const OqcImport *import = self->import = g_steal_pointer(&((Work *)data)->import);

    self->showing = TRUE;
    show_table(self, import->table);
    show_choices(self, import);
    self->showing = FALSE;
    show_messages(self->questions, import->questions, import->n_questions, self->path);
    show_messages(self->notes, import->notes, import->notes->len, self->path);
    if (import->n_questions == 0)
        show_summary(self, import->lots);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "import.confirm",
                                  import->n_questions == 0 && import->lots->len > 0);
}

static char *write_columns(const OqcImportDialog *self)
{
    GString *text = g_string_new(NULL);

    for (guint column = 0; column < OQC_IMPORT_COLUMNS; column++) {
        const guint place = self->chosen[column];
        g_autofree char *letters = place < UNCHOSEN ? oqc_sheet_letters(place) : g_strdup("none");

        if (place != UNCHOSEN)
            g_string_append_printf(text, "%s%s=%s", text->len > 0 ? "," : "",
                                   oqc_import_columns[column].key, letters);
    }
    return g_string_free(text, text->len == 0);
}

static char *write_pieces(const OqcImportDialog *self)
{
    GString *text = g_string_new(NULL);

    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(self->units)); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        g_autofree char *pieces = GTK_IS_ENTRY(child) ? oqc_editable_dup_text(child) : NULL;

        if (pieces != NULL)
            g_string_append_printf(text, "%s%s=%s", text->len > 0 ? "," : "",
                                   (const char *)g_object_get_data(G_OBJECT(child), "unit"),
                                   pieces);
    }
    return g_string_free(text, FALSE);
}

/* The first item of each list leaves the matter to the program. */
static char *dup_choice(GtkDropDown *list)
{
    return gtk_drop_down_get_selected(list) > 0
               ? g_strdup(gtk_string_object_get_string(gtk_drop_down_get_selected_item(list)))
               : NULL;
}

static void read_again(OqcImportDialog *self)
{
    static const OqcJob job = {read_work, read_done, work_free, .supersedes = TRUE};

    if (self->showing || self->context == NULL)
        return;

    Work *work = g_new0(Work, 1);

    *work = (Work){g_strdup(self->path), dup_choice(self->encoding), dup_choice(self->sheet),
                   write_columns(self), write_pieces(self)};
    work->choices = (OqcImportChoices){
        .source = {work->encoding, work->sheet},
        .columns = work->columns,
        .pieces = work->pieces,
        .decimal = (OqcDecimal)gtk_drop_down_get_selected(self->decimal),
        .add_up = gtk_check_button_get_active(self->add_up),
        .skip_other_products = gtk_check_button_get_active(self->skip_other_products),
        .skip_bad_rows = gtk_check_button_get_active(self->skip_bad_rows),
    };
    g_clear_pointer(&self->import, oqc_import_free);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "import.confirm", FALSE);
    oqc_context_run(self->context, &job, self, work);
}

/* Another sheet has other columns. */
static void start_afresh(OqcImportDialog *self)
{
    for (guint column = 0; column < OQC_IMPORT_COLUMNS && !self->showing; column++)
        self->chosen[column] = UNCHOSEN;
    read_again(self);
}

static gboolean import_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Work *work = data;

    return oqc_pending_import(db, work->import, &work->counts, error);
}

static void tell_of_disagreements(GtkWindow *parent, const Work *work)
{
    const GPtrArray *notes = work->import->notes;
    const guint first = notes->len - work->counts.disagreeing - work->counts.changed;
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = first; i < MIN(notes->len, first + NAMED_DISAGREEMENTS); i++)
        g_string_append_printf(text, "%s\n", (const char *)notes->pdata[i]);
    if (work->counts.disagreeing > 0)
        g_string_append_printf(
            text, _("Opened lots that differ: %u. Each has a note, and can be corrected."),
            work->counts.disagreeing);
    oqc_show_error(parent, _("The File Differs from What Was Known"),
                   &(GError){OQC_ERROR, OQC_ERROR_STATE, text->str});
}

static void import_done(gpointer owner, gpointer data, const GError *error)
{
    OqcImportDialog *self = owner;
    const OqcPendingImport *counts = &((const Work *)data)->counts;
    g_autofree char *summary =
        g_strdup_printf(_("New or changed: %u. Already pending: %u. Already opened: %u."),
                        counts->added, counts->unchanged, counts->opened);

    gtk_widget_set_sensitive(GTK_WIDGET(self), TRUE);
    if (error != NULL) {
        oqc_label_printf(self->questions, "%s\n%s", _("Nothing Was Imported"), error->message);
        self->import = g_steal_pointer(&((Work *)data)->import);
        return;
    }
    g_signal_emit_by_name(self, "imported", summary);
    if (counts->disagreeing + counts->changed > 0)
        tell_of_disagreements(gtk_window_get_transient_for(GTK_WINDOW(self)), data);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void confirm_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    static const OqcJob job = {import_work, import_done, work_free};
    OqcImportDialog *self = OQC_IMPORT_DIALOG(widget);

    if (self->import == NULL)
        return;

    Work *work = g_new0(Work, 1);

    work->import = g_steal_pointer(&self->import);
    gtk_widget_set_sensitive(widget, FALSE);
    oqc_context_run(self->context, &job, self, work);
}

GtkWindow *oqc_import_dialog_present(OqcContext *context, GtkWindow *parent, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    OqcImportDialog *self =
        g_object_new(OQC_TYPE_IMPORT_DIALOG, "transient-for", parent, "title", name, NULL);

    self->context = context;
    self->path = g_strdup(path);
    g_signal_connect_object(context, "closing", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    start_afresh(self);
    gtk_window_present(GTK_WINDOW(self));
    return GTK_WINDOW(self);
}

static void oqc_import_dialog_dispose(GObject *object)
{
    OqcImportDialog *self = OQC_IMPORT_DIALOG(object);

    self->showing = TRUE;
    g_clear_pointer(&self->path, g_free);
    g_clear_pointer(&self->import, oqc_import_free);
    G_OBJECT_CLASS(oqc_import_dialog_parent_class)->dispose(object);
}

static void oqc_import_dialog_class_init(OqcImportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_import_dialog_dispose;
    g_signal_new("imported", OQC_TYPE_IMPORT_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
    gtk_widget_class_install_action(widget_class, "import.confirm", NULL, confirm_action);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/lots/import-dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, questions);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, notes);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, grid);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, units);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, sheet);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, encoding);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, decimal);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, add_up);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, skip_other_products);
    gtk_widget_class_bind_template_child(widget_class, OqcImportDialog, skip_bad_rows);
    gtk_widget_class_bind_template_callback(widget_class, read_again);
    gtk_widget_class_bind_template_callback(widget_class, start_afresh);
}

static void oqc_import_dialog_init(OqcImportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
