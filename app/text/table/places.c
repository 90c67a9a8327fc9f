/* Which of a table's places has which meaning. */
#include "app/common/error.h"
#include "app/text/decode.h"
#include "app/text/table/table-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

OqcFit oqc_table_fit(const OqcTable *table, guint place, guint column)
{
    return table->matches[place].column == column ? table->matches[place].fit : OQC_FIT_NONE;
}

gboolean oqc_table_is_settled(const OqcTable *table, guint column)
{
    return table->places[column] != OQC_TABLE_UNSETTLED;
}

guint oqc_table_get_place(const OqcTable *table, guint column)
{
    return oqc_table_is_settled(table, column) ? table->places[column] : OQC_TABLE_ABSENT;
}

void oqc_table_set_place(OqcTable *table, guint column, guint place)
{
    const guint former = place != OQC_TABLE_ABSENT ? oqc_table_get_column(table, place) : place;

    if (former != OQC_TABLE_ABSENT)
        table->places[former] = OQC_TABLE_UNSETTLED;
    table->places[column] = place;
}

guint oqc_table_get_column(const OqcTable *table, guint place)
{
    for (guint column = 0; column < table->n_columns; column++)
        if (table->places[column] == place)
            return column;
    return OQC_TABLE_ABSENT;
}

/* A letter goes before a heading, so that every place can be named whatever the headings are. */
static guint find_place(const OqcTable *table, const char *name)
{
    g_autofree char *plain = oqc_heading_plain(name);
    const char *rest = NULL;
    const int lettered = oqc_sheet_place(plain, &rest);

    if (lettered >= 0 && *rest == '\0' && (guint)lettered < table->width)
        return (guint)lettered;
    for (guint place = 0; place < table->width && *plain != '\0'; place++) {
        g_autofree char *heading = oqc_heading_plain(oqc_table_heading(table, place));

        if (g_str_equal(heading, plain))
            return place;
    }
    return g_str_equal(plain, "none") ? OQC_TABLE_ABSENT : OQC_TABLE_UNSETTLED;
}

gboolean oqc_table_choose(OqcTable *table, const char *choices, GError **error)
{
    g_autofree const char **keys = g_new0(const char *, table->n_columns + 1);
    g_auto(GStrv) pairs = g_strsplit(choices != NULL ? choices : "", ",", -1);

    for (guint column = 0; column < table->n_columns; column++)
        keys[column] = table->columns[column].key;
    for (char **pair = pairs; *pair != NULL; pair++) {
        g_auto(GStrv) sides = g_strsplit(*pair, "=", 2);
        const int column = g_strv_length(sides) == 2 ? oqc_text_find(sides[0], keys) : -1;
        const guint place = column >= 0 ? find_place(table, sides[1]) : OQC_TABLE_UNSETTLED;

        if (place == OQC_TABLE_UNSETTLED) {
            g_autofree char *all = g_strjoinv(", ", (char **)keys);

            g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                        _("“%s” names no column of %s. Write one of %s; then “=”; then a column's "
                          "letter or heading, or “none”."),
                        *pair, table->name, all);
            return FALSE;
        }
        oqc_table_set_place(table, (guint)column, place);
    }
    return TRUE;
}

static void append_place(GString *list, const OqcTable *table, guint place)
{
    g_autofree char *letters = oqc_sheet_letters(place);

    g_string_append_printf(list, "%s%s “%s”", list->len > 0 ? ", " : "", letters,
                           oqc_table_heading(table, place));
}

void oqc_table_ask(const OqcTable *table, guint column, const GArray *places, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    const char *key = table->columns[column].key;

    for (guint i = 0; places != NULL && i < places->len; i++)
        append_place(list, table, g_array_index(places, guint, i));
    if (list->len == 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s has no header row that names a column “%s”. Add the heading, or choose "
                      "the column."),
                    table->name, key);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s: which column is “%s”? It could be %s. Choose the column."), table->name,
                    key, list->str);
}

gboolean oqc_table_settle(OqcTable *table, GError **error)
{
    for (guint column = 0; column < table->n_columns; column++) {
        g_autoptr(GArray) best = g_array_new(FALSE, FALSE, sizeof(guint));
        OqcFit fit = OQC_FIT_PLAIN;

        for (; !oqc_table_is_settled(table, column) && fit > OQC_FIT_NONE; fit--) {
            for (guint place = 0; place < table->width; place++)
                if (oqc_table_fit(table, place, column) == fit &&
                    oqc_table_get_column(table, place) == OQC_TABLE_ABSENT)
                    g_array_append_val(best, place);
            if (best->len > 0)
                break;
        }
        if (best->len == 1 && fit > OQC_FIT_POSSIBLE)
            table->places[column] = g_array_index(best, guint, 0);
        if (oqc_table_get_place(table, column) == OQC_TABLE_ABSENT &&
            (best->len > 0 || table->columns[column].required)) {
            oqc_table_ask(table, column, best, error);
            return FALSE;
        }
    }
    return TRUE;
}

char *oqc_table_describe_left_out(const OqcTable *table)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint place = 0; place < table->width; place++) {
        gboolean holds = *oqc_table_heading(table, place) != '\0';

        for (guint row = 0; !holds && row < oqc_table_rows(table); row++)
            holds = *oqc_table_cell(table, row, place) != '\0';
        if (holds && oqc_table_get_column(table, place) == OQC_TABLE_ABSENT)
            append_place(list, table, place);
    }
    return list->len > 0 ? g_strdup_printf(_("Columns left out: %s."), list->str) : NULL;
}
