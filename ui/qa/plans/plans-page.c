/* The desk's page for sampling plans: choosing one, and turning an edit into a revision. */
#include <glib/gi18n.h>

#include "app/text/settings.h"
#include "db/records/revision.h"
#include "ui/common/dialogs.h"
#include "ui/qa/common/pages.h"
#include "ui/qa/plans/plan-query.h"
#include "ui/qa/plans/scheme-editor.h"
#include "ui/qa/plans/scheme-preview.h"
#include "ui/qa/plans/switching-view.h"
#include "ui/qa/revisions/history.h"
#include "ui/qa/revisions/saving.h"
#include "ui/widgets/helpers.h"

#define OQC_TYPE_PLANS_PAGE (oqc_plans_page_get_type())
G_DECLARE_FINAL_TYPE(OqcPlansPage, oqc_plans_page, OQC, PLANS_PAGE, GtkBox)

struct _OqcPlansPage {
    GtkBox parent;
    OqcContext *context;
    char *product, *customer; /* the choice, which may not be shown yet */
    OqcPlanQuery *shown;
    gboolean filling; /* the choosers are being set, and not by a person */
    gboolean edited;  /* the editor's scheme differs from the one in force */

    GtkWidget *choosers;
    GtkDropDown *product_chooser, *customer_chooser;
    GtkStringList *product_names, *customer_names;
    GtkLabel *notice, *status;
    GtkStack *views;
    OqcSchemeEditor *editor;
    OqcSchemePreview *preview;
    OqcSwitchingView *switching;
    OqcRevisionHistory *revisions;
};

G_DEFINE_FINAL_TYPE(OqcPlansPage, oqc_plans_page, GTK_TYPE_BOX)

/* The newest revision of the plan that is shown, or NULL. */
static const OqcRevision *newest_revision(const OqcPlanQuery *shown)
{
    return shown->revisions->len > 0 ? shown->revisions->pdata[0] : NULL;
}

static gboolean lacks_own_plan(const OqcPlanQuery *shown)
{
    return shown->customer != NULL && shown->in_force->customer == NULL;
}

static void show_status(OqcPlansPage *self, const GError *problem)
{
    oqc_widget_set_class(self->status, "error", problem != NULL);
    /* The line of a problem means nothing to someone who does not see the scheme's text. */
    if (problem != NULL)
        oqc_label_show(self->status, oqc_settings_split_error(problem, &(int){0}));
    else if (self->edited)
        oqc_label_show(self->status, _("Not saved. Save or revert before choosing another plan."));
    else if (lacks_own_plan(self->shown))
        oqc_label_show(self->status, _("This customer has no plan of their own yet."));
    else if (self->shown->in_force->revision > 0)
        oqc_label_printf(self->status, _("Revision %d is in force."),
                         self->shown->in_force->revision);
    else
        oqc_label_show(self->status, _("The profile’s own plan is in force."));
}

static void update(OqcPlansPage *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const OqcPlanInForce *in_force = self->shown->in_force;
    const OqcRevision *newest = newest_revision(self->shown);
    const gboolean qa = oqc_context_is_qa(self->context);
    g_autofree char *present = oqc_scheme_write(in_force->scheme);
    g_autofree char *origin = oqc_scheme_write(in_force->product->scheme);
    g_autofree char *text = oqc_scheme_editor_dup_text(self->editor);
    g_autoptr(GError) problem = NULL;
    g_autoptr(OqcScheme) draft = oqc_plan_in_force_parse_scheme(in_force, text, "", &problem);
    /* Saving the same text gives a customer a history of their own, or settles rival revisions. */
    const gboolean worth_saving = lacks_own_plan(self->shown) || (newest != NULL && newest->rival);

    self->edited = !g_str_equal(text, present);
    oqc_context_set_unsaved(self->context, _("Plans"), self->edited);
    oqc_scheme_preview_show(self->preview, in_force, self->edited ? draft : NULL,
                            lacks_own_plan(self->shown));
    oqc_revision_history_show(self->revisions, self->edited ? text : NULL, self->shown->revisions,
                              _("The profile’s own plan"), origin);
    show_status(self, problem);
    gtk_widget_set_sensitive(self->choosers, !self->edited);
    gtk_widget_action_set_enabled(widget, "plans.save",
                                  qa && draft != NULL && (self->edited || worth_saving));
    gtk_widget_action_set_enabled(widget, "plans.revert", self->edited);
    gtk_widget_action_set_enabled(widget, "plans.withdraw",
                                  qa && !self->edited && newest != NULL && newest->text != NULL);
}

static void revert_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcPlansPage *self = OQC_PLANS_PAGE(widget);

    oqc_scheme_editor_load(self->editor, self->shown->in_force->product,
                           self->shown->in_force->scheme);
}

/* Leaves a list that is right alone, so that a refresh does not disturb someone who has it open. */
static void fill_chooser(GtkDropDown *chooser, GtkStringList *list, const char *first, GStrv names,
                         const char *chosen)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const guint before = g_list_model_get_n_items(G_LIST_MODEL(list));
    guint selected = 0;

    if (first != NULL)
        g_strv_builder_add(builder, first);
    g_strv_builder_addv(builder, (const char **)names);

    g_auto(GStrv) all = g_strv_builder_end(builder);
    gboolean same = g_strv_length(all) == before;

    for (guint i = 0; all[i] != NULL; i++) {
        same = same && g_str_equal(all[i], gtk_string_list_get_string(list, i));
        selected = g_strcmp0(all[i], chosen) == 0 ? i : selected;
    }
    if (!same)
        gtk_string_list_splice(list, 0, before, (const char *const *)all);
    gtk_drop_down_set_selected(chooser, selected);
}

static const char *choose_notice(const OqcPlanQuery *shown)
{
    const OqcRevision *newest = newest_revision(shown);
    gboolean discontinued = FALSE;
    gboolean earned = FALSE;

    for (guint i = 0; i < shown->in_force->scheme->n_classes; i++) {
        discontinued |= shown->in_force->switching[i].discontinued;
        earned |= shown->in_force->switching[i].reduced_earned;
    }
    if (discontinued)
        return _("Inspection is discontinued. No lot can be opened until a corrective action is "
                 "recorded under Switching.");
    if (newest != NULL && newest->rival)
        return _("Two stations revised this plan at the same time, and the later is in force. "
                 "Compare them under Revisions, then save the one to keep.");
    if (lacks_own_plan(shown))
        return _("This customer shares the product’s plan and switching history. Saving gives "
                 "them a plan and a history of their own.");
    return earned ? _("Reduced inspection has been earned, and can be approved under Switching.")
                  : NULL;
}

static gboolean is_same_plan(const OqcPlanQuery *a, const OqcPlanQuery *b)
{
    return a != NULL && g_str_equal(a->product, b->product) &&
           g_strcmp0(a->customer, b->customer) == 0;
}

static gboolean is_same_scheme(const OqcPlanInForce *a, const OqcPlanInForce *b)
{
    g_autofree char *first = oqc_scheme_write(a->scheme);
    g_autofree char *second = oqc_scheme_write(b->scheme);

    return g_str_equal(first, second) && a->product->revision == b->product->revision;
}

static void query_done(gpointer owner, gpointer data, const GError *error)
{
    OqcPlansPage *self = owner;

    gtk_widget_set_sensitive(GTK_WIDGET(self->views), error == NULL);
    if (error != NULL) {
        oqc_label_show(self->notice, error->message);
        return;
    }

    g_autoptr(OqcPlanQuery) before = self->shown;
    OqcPlanQuery *shown = self->shown = oqc_plan_query_ref(data);
    const gboolean same_plan = is_same_plan(before, shown);

    self->filling = TRUE;
    fill_chooser(self->product_chooser, self->product_names, NULL, shown->products, shown->product);
    fill_chooser(self->customer_chooser, self->customer_names, _("All customers"), shown->customers,
                 shown->customer);
    self->filling = FALSE;
    oqc_label_show(self->notice, choose_notice(shown));
    oqc_switching_view_show(self->switching, self->context, shown->in_force, shown->history);
    /* An edit outlasts whatever is recorded meanwhile, and is then compared with that. */
    if (same_plan && (self->edited || is_same_scheme(before->in_force, shown->in_force)))
        update(self);
    else
        oqc_scheme_editor_load(self->editor, shown->in_force->product, shown->in_force->scheme);
}

static void refresh(gpointer data)
{
    static const OqcJob job = {oqc_plan_query_run, query_done, oqc_plan_query_unref,
                               .supersedes = TRUE};
    OqcPlansPage *self = data;

    oqc_context_run(self->context, &job, self, oqc_plan_query_new(self->product, self->customer));
}

static void choose(OqcPlansPage *self, const char *product, const char *customer)
{
    g_free(self->product);
    g_free(self->customer);
    self->product = g_strdup(product);
    self->customer = g_strdup(customer);
    refresh(self);
}

static void product_chosen_cb(OqcPlansPage *self)
{
    if (!self->filling && self->shown != NULL)
        choose(self, self->shown->products[gtk_drop_down_get_selected(self->product_chooser)],
               NULL);
}

static void customer_chosen_cb(OqcPlansPage *self)
{
    if (self->filling || self->shown == NULL)
        return;

    const guint index = gtk_drop_down_get_selected(self->customer_chooser);

    choose(self, self->shown->product, index > 0 ? self->shown->customers[index - 1] : NULL);
}

/* A long name must not widen the window. */
static void setup_name_cb(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                    "max-width-chars", 28, NULL);
    GtkExpression *string = gtk_property_expression_new(
        GTK_TYPE_STRING_OBJECT, gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item"),
        "string");

    gtk_expression_bind(string, label, "label", item);
    gtk_list_item_set_child(item, label);
}

static void customer_named_cb(gpointer widget, const char *customer, gpointer data)
{
    OqcPlansPage *self = widget;

    choose(self, self->shown->product, customer);
    gtk_stack_set_visible_child_name(self->views, "plan");
}

static void add_customer_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const OqcReasonPrompt prompt = {_("Plan for a Customer"),
                                    _("It will apply to lots that are opened with this name."),
                                    _("_Continue"), .field = _("Name of the customer")};

    if (OQC_PLANS_PAGE(widget)->shown != NULL)
        oqc_ask_name(widget, prompt, "", customer_named_cb);
}

static void saved_cb(gpointer self, const OqcRevision *revision)
{
    oqc_show_toast(self, "%s", revision->text != NULL ? _("Plan saved") : _("Plan withdrawn"));
}

/* A NULL `text` withdraws the plan. */
static void propose(OqcPlansPage *self, const OqcReasonPrompt *prompt, const char *text)
{
    const OqcRevision draft = {.subject = OQC_REVISION_PLAN,
                               .product = self->shown->product,
                               .customer = self->shown->customer,
                               .text = text};

    oqc_revision_propose(self->context, self, prompt, &draft, saved_cb);
}

static void save_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcPlansPage *self = OQC_PLANS_PAGE(widget);
    g_autofree char *text = oqc_scheme_editor_dup_text(self->editor);
    g_autofree char *present = oqc_scheme_write(self->shown->in_force->scheme);
    g_autofree char *subject = g_strjoin(" / ", self->shown->product, self->shown->customer, NULL);
    g_autoptr(GString) body = g_string_new(NULL);

    g_string_printf(body, _("This revises the plan of %s. Open lots keep the plan they have."),
                    subject);
    oqc_revision_list_changes(body, present, text);
    propose(self, &(OqcReasonPrompt){_("Save a New Revision?"), body->str, _("_Save")}, text);
}

static void withdraw_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    OqcPlansPage *self = OQC_PLANS_PAGE(widget);
    const OqcReasonPrompt prompt = {
        _("Withdraw the Plan?"),
        self->shown->customer != NULL
            ? _("This customer’s lots will share the product’s plan and switching history.")
            : _("The plan in the product’s profile will be in force again."),
        _("_Withdraw"), .destructive = TRUE};

    propose(self, &prompt, NULL);
}

static void revision_chosen_cb(OqcPlansPage *self, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(OqcScheme) scheme = oqc_scheme_parse(text, self->shown->product, NULL, &error);

    if (scheme == NULL) {
        oqc_show_error(self, _("Revision Not Loaded"), error);
        return;
    }
    oqc_scheme_editor_load(self->editor, self->shown->in_force->product, scheme);
    gtk_stack_set_visible_child_name(self->views, "plan");
}

GtkWidget *oqc_plans_page_new(OqcContext *context)
{
    OqcPlansPage *self = g_object_new(OQC_TYPE_PLANS_PAGE, NULL);

    self->context = context;
    oqc_context_watch(context, self, refresh);
    return GTK_WIDGET(self);
}

static void oqc_plans_page_dispose(GObject *object)
{
    /* A list that loses its model reports a new selection. */
    OQC_PLANS_PAGE(object)->filling = TRUE;
    G_OBJECT_CLASS(oqc_plans_page_parent_class)->dispose(object);
}

static void oqc_plans_page_finalize(GObject *object)
{
    OqcPlansPage *self = OQC_PLANS_PAGE(object);

    g_free(self->product);
    g_free(self->customer);
    g_clear_pointer(&self->shown, oqc_plan_query_unref);
    G_OBJECT_CLASS(oqc_plans_page_parent_class)->finalize(object);
}

static void oqc_plans_page_class_init(OqcPlansPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = oqc_plans_page_dispose;
    G_OBJECT_CLASS(klass)->finalize = oqc_plans_page_finalize;
    g_type_ensure(OQC_TYPE_REVISION_HISTORY);
    g_type_ensure(OQC_TYPE_SCHEME_EDITOR);
    g_type_ensure(OQC_TYPE_SCHEME_PREVIEW);
    g_type_ensure(OQC_TYPE_SWITCHING_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                OQC_RESOURCE("qa/plans/plans-page.ui"));
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, choosers);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, product_chooser);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, customer_chooser);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, product_names);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, customer_names);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, notice);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, status);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, views);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, editor);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, preview);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, switching);
    gtk_widget_class_bind_template_child(widget_class, OqcPlansPage, revisions);
    gtk_widget_class_bind_template_callback(widget_class, update);
    gtk_widget_class_bind_template_callback(widget_class, product_chosen_cb);
    gtk_widget_class_bind_template_callback(widget_class, customer_chosen_cb);
    gtk_widget_class_bind_template_callback(widget_class, setup_name_cb);
    gtk_widget_class_bind_template_callback(widget_class, revision_chosen_cb);
    gtk_widget_class_install_action(widget_class, "plans.add-customer", NULL, add_customer_action);
    gtk_widget_class_install_action(widget_class, "plans.save", NULL, save_action);
    gtk_widget_class_install_action(widget_class, "plans.revert", NULL, revert_action);
    gtk_widget_class_install_action(widget_class, "plans.withdraw", NULL, withdraw_action);
}

static void oqc_plans_page_init(OqcPlansPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
