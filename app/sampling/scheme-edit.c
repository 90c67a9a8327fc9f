#include "app/sampling/scheme-edit.h"

#include "app/common/error.h"
#include "app/text/decode.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char *object_to_name(const OqcScheme *scheme, const char *name)
{
    if (!g_regex_match_simple("^[\\p{L}\\p{N}-]{1,40}$", name, 0, 0))
        return _("The name of a class has 1 to 40 letters, digits and hyphens. Choose another.");
    if (oqc_scheme_find_class(scheme, name) >= 0)
        return _("The plan already has that class. Choose another name.");
    if (scheme->n_classes == OQC_SCHEME_MAX_CLASSES)
        return _("The plan has as many classes as it can hold. Remove one first.");
    return NULL;
}

gboolean oqc_scheme_add_class(OqcScheme *scheme, const char *name, GError **error)
{
    g_autofree char *keyword = oqc_text_keyword(name);
    const char *objection = object_to_name(scheme, keyword);
    const int rank = oqc_text_find(keyword, oqc_usual_classes);
    OqcSchemeClass class = scheme->classes[scheme->n_classes - 1];
    guint index = rank == 0 ? 0 : scheme->n_classes;

    if (objection != NULL) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT, objection);
        return FALSE;
    }
    if (rank == 0)
        class = (OqcSchemeClass){.aql = OQC_AQL_NONE, .n = OQC_SAMPLE_ALL};
    for (guint i = 0; rank >= 0 && i < index; i++)
        if (oqc_text_find(scheme->classes[i].name, oqc_usual_classes) > rank)
            index = i;
    class.name = g_steal_pointer(&keyword);
    class.defects = g_new0(char *, 1);
    memmove(&scheme->classes[index + 1], &scheme->classes[index],
            (scheme->n_classes++ - index) * sizeof class);
    scheme->classes[index] = class;
    return TRUE;
}

void oqc_scheme_remove_class(OqcScheme *scheme, guint index)
{
    g_return_if_fail(scheme->n_classes > 1 && index < scheme->n_classes);

    g_autofree char *name = scheme->classes[index].name;
    g_auto(GStrv) orphans = scheme->classes[index].defects;

    memmove(&scheme->classes[index], &scheme->classes[index + 1],
            (--scheme->n_classes - index) * sizeof(OqcSchemeClass));
    for (char **code = orphans; *code != NULL; code++)
        oqc_scheme_assign(scheme, *code, index > 0 ? index - 1 : 0);
}

void oqc_scheme_raise_class(OqcScheme *scheme, guint index)
{
    g_return_if_fail(index > 0 && index < scheme->n_classes);

    const OqcSchemeClass above = scheme->classes[index - 1];

    scheme->classes[index - 1] = scheme->classes[index];
    scheme->classes[index] = above;
}

void oqc_scheme_assign(OqcScheme *scheme, const char *code, guint index)
{
    for (guint i = 0; i < scheme->n_classes; i++) {
        g_autoptr(GStrvBuilder) codes = g_strv_builder_new();
        g_auto(GStrv) before = scheme->classes[i].defects;

        for (char **each = before; *each != NULL; each++)
            if (i == index || !g_str_equal(*each, code))
                g_strv_builder_add(codes, *each);
        if (i == index && !g_strv_contains((const char *const *)before, code))
            g_strv_builder_add(codes, code);
        scheme->classes[i].defects = g_strv_builder_end(codes);
    }
}
