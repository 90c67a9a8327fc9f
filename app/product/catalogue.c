#include "app/product/catalogue.h"

#include "app/common/error.h"
#include "app/product/profiles.h"
#include "app/text/decode.h"
#include "db/format/name.h"
#include "db/people/people.h"
#include "db/records/revision.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define SHIPPED "/org/oqcstation/profiles/"
#define SUFFIX ".profile"

static int compare_names(gconstpointer a, gconstpointer b)
{
    return g_ascii_strcasecmp(*(const char *const *)a, *(const char *const *)b);
}

/* A space, a hyphen and an underscore also stand for each other, where no name fits better. */
static int find_name(const char *name, const char *const *names)
{
    const int index = oqc_name_find(name, names);

    return index >= 0 ? index : oqc_text_find(name, names);
}

static void add_name(GPtrArray *names, const char *name)
{
    if (find_name(name, (const char *const *)names->pdata) < 0)
        g_ptr_array_add(names, g_strdup(name));
}

GStrv oqc_catalogue_names(OqcDb *db, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_auto(GStrv) files =
        g_resource_enumerate_children(oqc_profiles_get_resource(), SHIPPED, 0, NULL);

    for (char **file = files; *file != NULL; file++)
        g_ptr_array_add(names, g_strndup(*file, strlen(*file) - strlen(SUFFIX)));
    if (db != NULL) {
        g_autoptr(GPtrArray) revisions =
            oqc_db_list_current_revisions(db, OQC_REVISION_PRODUCT, error);

        if (revisions == NULL)
            return NULL;
        for (guint i = 0; i < revisions->len; i++) {
            const OqcRevision *revision = revisions->pdata[i];

            if (revision->text != NULL)
                add_name(names, revision->product);
        }
    }
    g_ptr_array_sort(names, compare_names);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&names), FALSE);
}

char *oqc_catalogue_shipped_text(const char *name)
{
    g_autofree char *path = g_strconcat(SHIPPED, name, SUFFIX, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(oqc_profiles_get_resource(), path, 0, NULL);

    /* A resource always has a zero byte after it. */
    return bytes != NULL ? g_strdup(g_bytes_get_data(bytes, NULL)) : NULL;
}

/* `name` is spelt as the catalogue has it. */
static OqcProduct *load(OqcDb *db, const char *name, GError **error)
{
    g_autoptr(GPtrArray) revisions =
        db != NULL ? oqc_db_list_revisions(db, OQC_REVISION_PRODUCT, name, NULL, error)
                   : g_ptr_array_new();

    if (revisions == NULL)
        return NULL;

    const OqcRevision *present = revisions->len > 0 ? revisions->pdata[0] : NULL;
    const gboolean recorded = present != NULL && present->text != NULL;
    g_autofree char *text = recorded ? g_strdup(present->text) : oqc_catalogue_shipped_text(name);
    OqcProduct *product = oqc_product_parse(text, name, error);
    if (product != NULL && recorded) {
        /* Its text may have a comment that was once read as part of the name. */
        g_free(product->name);
        product->name = g_strdup(name);
        product->revision = present->number;
        for (guint i = 0; i < revisions->len; i++)
            product->rival |= ((const OqcRevision *)revisions->pdata[i])->rival;
    }
    return product;
}

OqcProduct *oqc_catalogue_find(OqcDb *db, const char *name, GError **error)
{
    g_auto(GStrv) names = oqc_catalogue_names(db, error);

    if (names == NULL)
        return NULL;

    const int index = find_name(name, (const char *const *)names);
    if (index >= 0)
        return load(db, names[index], error);

    const char *nearest = oqc_text_nearest(name, (const char *const *)names);
    if (nearest != NULL)
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("There is no product “%s”. Did you mean “%s”?"), name, nearest);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_NOT_FOUND,
                    _("There is no product “%s”. Choose one from “oqc product list”, or import its "
                      "profile."),
                    name);
    return NULL;
}

gboolean oqc_catalogue_import(OqcDb *db, const OqcProduct *product, const char *reason,
                              GError **error)
{
    g_autoptr(OqcTransaction) transaction = oqc_db_begin(db, error);

    if (transaction == NULL || !oqc_db_require_role(db, OQC_ROLE_QA, error))
        return FALSE;

    g_auto(GStrv) names = oqc_catalogue_names(db, error);
    if (names == NULL)
        return FALSE;
    const int index = find_name(product->name, (const char *const *)names);
    /* A second spelling would split the product's history, and with it the switching. */
    if (index >= 0 && !g_str_equal(names[index], product->name)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("The name “%s” is too like that of the product “%s”. Spell it the same way "
                      "to revise that product, or choose another."),
                    product->name, names[index]);
        return FALSE;
    }

    g_autoptr(OqcProduct) present = index >= 0 ? load(db, product->name, NULL) : NULL;
    if (present != NULL && g_str_equal(present->text, product->text) && !present->rival)
        return TRUE;

    OqcRevision revision = {.subject = OQC_REVISION_PRODUCT,
                            .product = product->name,
                            .text = product->text,
                            .reason = reason};
    return oqc_db_add_revision(db, &revision, error) && oqc_transaction_commit(transaction, error);
}

OqcProduct *oqc_catalogue_revise(OqcDb *db, const char *name, const char *text, const char *reason,
                                 GError **error)
{
    g_autoptr(OqcProduct) product = oqc_product_parse(text, name, error);

    return product != NULL && oqc_catalogue_import(db, product, reason, error)
               ? oqc_catalogue_find(db, product->name, error)
               : NULL;
}
