#include "app/lot/judgement/former-classes.h"

#include "app/product/catalogue.h"
#include "app/sampling/switching.h"
#include "db/records/act.h"
#include "db/records/revision.h"

static void add_if_former(GPtrArray *names, const OqcScheme *scheme, const char *name)
{
    if (name != NULL && oqc_scheme_find_class(scheme, name) < 0 &&
        !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, (gpointer)name);
}

/* The names are lent. */
static GPtrArray *list_former_names(const OqcScheme *scheme, const GPtrArray *history)
{
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < history->len; i++) {
        const OqcLotEvent *event = history->pdata[i];
        const OqcAct *act = history->pdata[i];

        if (act->record.kind != OQC_RECORD_ACT)
            for (guint k = 0; k < event->standing.n_classes; k++)
                add_if_former(names, scheme, event->standing.classes[k].name);
        else if (g_str_equal(act->action, OQC_ACT_PIN_SEVERITY) ||
                 g_str_equal(act->action, OQC_ACT_CARRY_OVER))
            add_if_former(names, scheme, act->subject);
    }
    return names;
}

/* A text that can no longer be read only leaves its classes without known defects. */
static void add_scheme(GPtrArray *schemes, OqcRevisionSubject subject, const char *text)
{
    g_autoptr(OqcProduct) product =
        text != NULL && subject == OQC_REVISION_PRODUCT ? oqc_product_parse(text, "", NULL) : NULL;
    OqcScheme *scheme = product != NULL ? oqc_scheme_copy(product->scheme) : NULL;

    if (text != NULL && subject == OQC_REVISION_PLAN)
        scheme = oqc_scheme_parse(text, "", NULL, NULL);
    if (scheme != NULL)
        g_ptr_array_add(schemes, scheme);
}

static gboolean add_revisions(GPtrArray *schemes, OqcDb *db, OqcRevisionSubject subject,
                              const char *product, const char *customer, GError **error)
{
    g_autoptr(GPtrArray) revisions = oqc_db_list_revisions(db, subject, product, customer, error);

    for (guint i = 0; revisions != NULL && i < revisions->len; i++)
        add_scheme(schemes, subject, ((const OqcRevision *)revisions->pdata[i])->text);
    return revisions != NULL;
}

/* Every scheme that a lot of this history can have had, roughly newest first. */
static GPtrArray *list_schemes(OqcDb *db, const char *product, const char *customer, GError **error)
{
    g_autoptr(GPtrArray) schemes = g_ptr_array_new_with_free_func((GDestroyNotify)oqc_scheme_free);
    g_autofree char *shipped = oqc_catalogue_shipped_text(product);

    if (!add_revisions(schemes, db, OQC_REVISION_PLAN, product, customer, error) ||
        !add_revisions(schemes, db, OQC_REVISION_PRODUCT, product, NULL, error))
        return NULL;
    add_scheme(schemes, OQC_REVISION_PRODUCT, shipped);
    return g_steal_pointer(&schemes);
}

static guint follow(const OqcScheme *old, int class, const OqcScheme *scheme, const char *code)
{
    return oqc_scheme_classify(old, code) == (guint) class ? 1U << oqc_scheme_classify(scheme, code)
                                                           : 0;
}

/* A bit for each class of `scheme` that takes defects of the former one; all, if nobody knows. */
static guint find_heirs(const GPtrArray *schemes, const char *name, const OqcProduct *product,
                        const OqcScheme *scheme)
{
    guint heirs = 0;

    for (guint i = 0; heirs == 0 && i < schemes->len; i++) {
        const OqcScheme *old = schemes->pdata[i];
        const int class = oqc_scheme_find_class(old, name);

        for (guint k = 0; class >= 0 && oqc_functional_defects[k] != NULL; k++)
            heirs |= follow(old, class, scheme, oqc_functional_defects[k]);
        for (guint k = 0; class >= 0 && k < product->cosmetics->len; k++)
            heirs |= follow(old, class, scheme,
                            ((const OqcCosmeticRule *)product->cosmetics->pdata[k])->code);
    }
    return heirs != 0 ? heirs : G_MAXUINT;
}

GPtrArray *oqc_former_classes_find(OqcDb *db, const OqcProduct *product, const char *customer,
                                   const OqcScheme *scheme, const GPtrArray *history,
                                   GError **error)
{
    g_autoptr(GPtrArray) names = list_former_names(scheme, history);
    g_autoptr(GPtrArray) schemes =
        names->len > 0 ? list_schemes(db, product->name, customer, error) : g_ptr_array_new();

    if (schemes == NULL)
        return NULL;

    GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint class = 0; class < scheme->n_classes; class ++) {
        g_autoptr(GStrvBuilder) former = g_strv_builder_new();

        for (guint i = 0; i < names->len; i++)
            if (find_heirs(schemes, names->pdata[i], product, scheme) & (1U << class))
                g_strv_builder_add(former, names->pdata[i]);
        g_ptr_array_add(lists, g_strv_builder_end(former));
    }
    return lists;
}
