/* Who did what, when and why; and the checking and backing up of the records. */
#include "db/file/backup.h"
#include "db/file/verify.h"
#include "reports/audit.h"
#include "reports/common/labels.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/filter-bar.h"
#include "ui/qa/common/pages.h"
#include "ui/widgets/helpers.h"

#include <glib/gi18n.h>

#define PAGE_OF_ENTRIES 50
#define N_COLUMNS 5
/* A cell is cut short after this many characters. The export has all. */
#define MAX_CELL 400

#define OQC_TYPE_AUDIT_PAGE (oqc_audit_page_get_type())
G_DECLARE_FINAL_TYPE(OqcAuditPage, oqc_audit_page, OQC, AUDIT_PAGE, GtkBox)

struct _OqcAuditPage {
    GtkBox parent;
    OqcContext *context;
    OqcLotFilter period;
    guint limit;

    GtkEditable *search;
    OqcFilterBar *bar;
    GtkWidget *finding, *spinner, *more;
    GtkLabel *verdict, *seal, *nothing;
    GtkGrid *table;
};

G_DEFINE_FINAL_TYPE(OqcAuditPage, oqc_audit_page, GTK_TYPE_BOX)

typedef struct {
    OqcAuditFilter filter; /* owns its text */
    char *path;
    GPtrArray *entries;
    OqcVerification verification;
} Work;

static void work_free(gpointer data)
{
    g_autofree Work *work = data;

    g_free((char *)work->filter.text);
    g_free(work->path);
    g_clear_pointer(&work->entries, g_ptr_array_unref);
}

static void run(OqcAuditPage *self, const OqcJob *job, guint limit, const char *path)
{
    Work *work = g_new(Work, 1);

    *work = (Work){
        {oqc_editable_dup_text(self->search), self->period.from, self->period.to, limit},
        g_strdup(path),
    };
    oqc_context_run(self->context, job, self, work);
}

static void add_line(GtkGrid *table, int line, const char *const cells[N_COLUMNS],
                     const char *css_class)
{
    static const int widths[N_COLUMNS] = {16, 14, 16, 24, 20};

    for (int i = 0; i < N_COLUMNS; i++) {
        const gboolean cut = cells[i] != NULL && g_utf8_strlen(cells[i], -1) > MAX_CELL;
        g_autofree char *start = cut ? g_utf8_substring(cells[i], 0, MAX_CELL) : g_strdup(cells[i]);
        g_autofree char *text = g_strconcat(start != NULL ? start : "", cut ? "…" : "", NULL);
        GtkWidget *label = oqc_text_label_new(text, css_class);

        g_object_set(label, "yalign", 0.0, "width-chars", widths[i], "max-width-chars", widths[i],
                     "hexpand", i >= 3, NULL);
        oqc_widget_set_class(label, "numeric", i == 0);
        gtk_grid_attach(table, label, i, 2 * line, 1, 1);
    }
    gtk_grid_attach(table, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), 0, 2 * line + 1,
                    N_COLUMNS, 1);
}

static char *join(const char *first, const char *separator, const char *second)
{
    if (first == NULL || *second == '\0')
        return g_strdup(first != NULL ? first : second);
    return g_strconcat(first, separator, second, NULL);
}

static void add_entry(GtkGrid *table, int line, const OqcAuditEntry *entry)
{
    g_autofree char *time = oqc_label_time(entry->time);
    g_autofree char *who = join(entry->actor, " @ ", entry->station_name);
    g_autofree char *detail = oqc_audit_describe_detail(entry);
    g_autofree char *what = join(entry->subject, " — ", detail);

    add_line(table, line,
             (const char *[]){time, who, oqc_audit_describe_action(entry), what, entry->reason},
             NULL);
}

static gboolean list_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    Work *work = data;

    work->entries = oqc_db_list_audit(db, &work->filter, error);
    return work->entries != NULL;
}

static void show_nothing(OqcAuditPage *self, const char *why)
{
    oqc_widget_clear(self->table);
    oqc_label_show(self->nothing, why);
    gtk_widget_hide(self->more);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "audit.export", FALSE);
}

static void list_done(gpointer owner, gpointer data, const GError *error)
{
    OqcAuditPage *self = owner;
    const GPtrArray *entries = ((const Work *)data)->entries;

    if (error != NULL || entries->len == 0) {
        show_nothing(self, error != NULL ? error->message
                                         : _("No entry matches. Try other words or more days."));
        return;
    }
    oqc_widget_clear(self->table);
    oqc_label_show(self->nothing, NULL);
    add_line(self->table, 0,
             (const char *[]){_("When"), _("Who"), _("What"), _("Details"), _("Why")}, "heading");
    for (guint i = 0; i < MIN(entries->len, self->limit); i++)
        add_entry(self->table, (int)i + 1, entries->pdata[i]);
    gtk_widget_set_visible(self->more, entries->len > self->limit);
    gtk_widget_action_set_enabled(owner, "audit.export", TRUE);
}

static void refresh(gpointer data)
{
    static const OqcJob job = {list_work, list_done, work_free, .supersedes = TRUE};
    OqcAuditPage *self = data;
    g_autoptr(GError) error = NULL;

    self->period = (OqcLotFilter){0};
    if (oqc_filter_bar_read(self->bar, oqc_context_get_db(self->context), &self->period, &error)) {
        /* One more than is shown tells whether there are more. */
        run(self, &job, self->limit + 1, NULL);
    } else {
        oqc_context_cancel(self->context, &job, self);
        show_nothing(self, error->message);
    }
}

static void filter_changed_cb(OqcAuditPage *self)
{
    self->limit = PAGE_OF_ENTRIES;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        refresh(self);
}

static void more_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    OQC_AUDIT_PAGE(widget)->limit += PAGE_OF_ENTRIES;
    refresh(widget);
}

static gboolean export_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    const Work *work = data;

    return list_work(db, data, cancellable, error) &&
           oqc_audit_save(db, work->entries, work->path, error);
}

static void export_done(gpointer owner, gpointer data, const GError *error)
{
    oqc_show_toast(owner, _("Entries exported: %u"), ((const Work *)data)->entries->len);
}

static void export_to(gpointer self, const char *path)
{
    static const OqcJob job = {export_work, export_done, work_free, N_("Audit Not Exported")};

    run(self, &job, 0, path);
}

static void export_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export the Audit"), "audit.csv",
                    export_to);
}

/* Verifying and backing up share one line for what they are doing and what came of it. */
static void show_finding(OqcAuditPage *self, const char *text, const char *css_class)
{
    const gboolean busy = css_class == NULL;

    gtk_widget_show(self->finding);
    gtk_widget_set_visible(self->spinner, busy);
    gtk_widget_set_css_classes(GTK_WIDGET(self->verdict),
                               (const char *[]){"heading", css_class, NULL});
    oqc_label_show(self->verdict, text);
    oqc_label_show(self->seal, NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "audit.verify", !busy);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "audit.back-up", !busy);
}

static gboolean verify_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    return oqc_db_verify_cancellable(oqc_db_get_path(db), NULL, &((Work *)data)->verification,
                                     cancellable, error);
}

static void verify_done(gpointer owner, gpointer data, const GError *error)
{
    const OqcVerification *result = &((const Work *)data)->verification;
    g_autofree char *now = oqc_label_time(g_get_real_time());
    g_autofree char *sound = g_strdup_printf(_("The database was sound at %s. Records: %lld"), now,
                                             (long long)result->records);

    show_finding(owner, error != NULL ? error->message : sound,
                 error != NULL ? "error" : "success");
    if (error == NULL)
        oqc_label_printf(OQC_AUDIT_PAGE(owner)->seal,
                         _("Seal: %s\nKeep the seal somewhere else. It will expose even a file "
                           "that was rewritten as a whole."),
                         result->seal);
}

static void verify_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    static const OqcJob job = {verify_work, verify_done, work_free};

    show_finding(OQC_AUDIT_PAGE(widget), _("Checking every record…"), NULL);
    run(OQC_AUDIT_PAGE(widget), &job, 0, NULL);
}

static gboolean back_up_work(OqcDb *db, gpointer data, GCancellable *cancellable, GError **error)
{
    return oqc_db_backup(db, ((const Work *)data)->path, error);
}

static void back_up_done(gpointer owner, gpointer data, const GError *error)
{
    g_autofree char *path = g_filename_display_name(((const Work *)data)->path);
    g_autofree char *text = error != NULL
                                ? g_strdup_printf(_("No backup was made. %s"), error->message)
                                : g_strdup_printf(_("The records are backed up in %s"), path);

    show_finding(owner, text, error != NULL ? "error" : "success");
}

static void back_up_to(gpointer self, const char *path)
{
    static const OqcJob job = {back_up_work, back_up_done, work_free};

    show_finding(self, _("Backing up…"), NULL);
    run(self, &job, 0, path);
}

static void back_up_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    const gboolean simulated = oqc_context_is_simulated(OQC_AUDIT_PAGE(widget)->context);
    g_autofree char *today = oqc_label_date(g_get_real_time());
    g_autofree char *file = g_strdup_printf("%s-%s.db", simulated ? "simulated" : "records", today);

    oqc_choose_path(widget, GTK_FILE_CHOOSER_ACTION_SAVE, _("Back Up the Records"), file,
                    back_up_to);
}

GtkWidget *oqc_audit_page_new(OqcContext *context)
{
    OqcAuditPage *self = g_object_new(OQC_TYPE_AUDIT_PAGE, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_audit_page_class_init(OqcAuditPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(OQC_TYPE_FILTER_BAR);
    gtk_widget_class_install_action(widget_class, "audit.more", NULL, more_action);
    gtk_widget_class_install_action(widget_class, "audit.export", NULL, export_action);
    gtk_widget_class_install_action(widget_class, "audit.verify", NULL, verify_action);
    gtk_widget_class_install_action(widget_class, "audit.back-up", NULL, back_up_action);
    gtk_widget_class_set_template_from_resource(widget_class, OQC_RESOURCE("qa/audit-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, search);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, bar);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, finding);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, spinner);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, more);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, verdict);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, seal);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, nothing);
    gtk_widget_class_bind_template_child(widget_class, OqcAuditPage, table);
    gtk_widget_class_bind_template_callback(widget_class, filter_changed_cb);
}

static void oqc_audit_page_init(OqcAuditPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    oqc_filter_bar_omit_product(self->bar);
    self->limit = PAGE_OF_ENTRIES;
}
