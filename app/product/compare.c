#include "app/product/compare.h"

#include "app/text/key-line.h"

#include <glib/gi18n-lib.h>

static void change_free(gpointer data)
{
    OqcChange *change = data;

    g_free(change->key);
    g_free(change->before);
    g_free(change->after);
    g_free(change);
}

static gboolean has_key(gconstpointer change, gconstpointer key)
{
    return g_str_equal(((const OqcChange *)change)->key, key);
}

static void add_keys(GPtrArray *changes, const char *text, gboolean is_after)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autofree char *group = g_strdup("");

    for (char **at = lines; *at != NULL; at++) {
        g_auto(OqcKeyLine) line = oqc_key_line_parse(*at);
        guint index = changes->len;

        if (line.kind == OQC_KEY_LINE_GROUP) {
            g_free(group);
            group = g_strdelimit(g_strdup(line.name), "-", ' ');
        }
        if (line.kind != OQC_KEY_LINE_KEY)
            continue;

        g_autofree char *key = g_strdup_printf("[%s] %s", group, line.name);
        if (!g_ptr_array_find_with_equal_func(changes, key, has_key, &index))
            g_ptr_array_add(changes, g_memdup2(&(OqcChange){g_strdup(key)}, sizeof(OqcChange)));
        OqcChange *change = changes->pdata[index];
        char **value = is_after ? &change->after : &change->before;
        g_free(*value);
        *value = g_steal_pointer(&line.value);
    }
}

GPtrArray *oqc_revision_compare(const char *before, const char *after)
{
    GPtrArray *changes = g_ptr_array_new_with_free_func(change_free);

    add_keys(changes, after, TRUE);
    add_keys(changes, before, FALSE);
    for (guint i = changes->len; i-- > 0;) {
        const OqcChange *change = changes->pdata[i];

        if (g_strcmp0(change->before, change->after) == 0)
            g_ptr_array_remove_index(changes, i);
    }
    return changes;
}

char *oqc_change_describe(const OqcChange *change)
{
    return g_strdup_printf("%s → %s", change->before != NULL ? change->before : _("not set"),
                           change->after != NULL ? change->after : _("not set"));
}
