#include "reports/common/json-text.h"

#include <math.h>
#include <string.h>

#define ONE_LINE (-1)

static void append_node(GString *text, JsonNode *node, int depth);

static void append_string(GString *text, const char *string)
{
    static const char escaped[] = "\"\\\n\r\t", letters[] = "\"\\nrt";
    g_autofree char *valid = g_utf8_make_valid(string, -1);

    g_string_append_c(text, '"');
    for (const char *c = valid; *c != '\0'; c++) {
        const char *known = strchr(escaped, *c);

        if (known != NULL)
            g_string_append_printf(text, "\\%c", letters[known - escaped]);
        else if (g_ascii_iscntrl(*c))
            g_string_append_printf(text, "\\u%04x", (guint)*c);
        else
            g_string_append_c(text, *c);
    }
    g_string_append_c(text, '"');
}

/* Short where that reads back the same, and never like an integer. */
static void append_number(GString *text, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_formatd(digits, sizeof digits, "%.15g", value);
    if (g_ascii_strtod(digits, NULL) != value)
        g_ascii_dtostr(digits, sizeof digits, value);
    g_string_append(text, digits);
    if (strpbrk(digits, ".e") == NULL)
        g_string_append(text, ".0");
}

static void start_line(GString *text, int depth)
{
    if (depth != ONE_LINE)
        g_string_append_printf(text, "\n%*s", 2 * depth, "");
}

static void append_object(GString *text, JsonObject *object, int depth)
{
    const int inner = depth == ONE_LINE ? ONE_LINE : depth + 1;
    g_autoptr(GList) names = json_object_get_members(object);

    g_string_append_c(text, '{');
    for (const GList *name = names; name != NULL; name = name->next) {
        start_line(text, inner);
        append_string(text, name->data);
        g_string_append(text, depth == ONE_LINE ? ":" : ": ");
        append_node(text, json_object_get_member(object, name->data), inner);
        if (name->next != NULL)
            g_string_append_c(text, ',');
        else
            start_line(text, depth);
    }
    g_string_append_c(text, '}');
}

static void append_array(GString *text, JsonArray *array, int depth)
{
    const int inner = depth == ONE_LINE ? ONE_LINE : depth + 1;
    const guint length = json_array_get_length(array);

    g_string_append_c(text, '[');
    for (guint i = 0; i < length; i++) {
        start_line(text, inner);
        append_node(text, json_array_get_element(array, i), inner);
        if (i + 1 < length)
            g_string_append_c(text, ',');
        else
            start_line(text, depth);
    }
    g_string_append_c(text, ']');
}

static void append_node(GString *text, JsonNode *node, int depth)
{
    const GType type = json_node_get_value_type(node);

    if (JSON_NODE_HOLDS_OBJECT(node))
        append_object(text, json_node_get_object(node), depth);
    else if (JSON_NODE_HOLDS_ARRAY(node))
        append_array(text, json_node_get_array(node), depth);
    else if (type == G_TYPE_STRING && json_node_get_string(node) != NULL)
        append_string(text, json_node_get_string(node));
    else if (type == G_TYPE_INT64)
        g_string_append_printf(text, "%" G_GINT64_FORMAT, json_node_get_int(node));
    else if (type == G_TYPE_DOUBLE && isfinite(json_node_get_double(node)))
        append_number(text, json_node_get_double(node));
    else if (type == G_TYPE_BOOLEAN)
        g_string_append(text, json_node_get_boolean(node) ? "true" : "false");
    else
        g_string_append(text, "null");
}

void oqc_json_text_append(GString *text, JsonNode *node, gboolean indented)
{
    append_node(text, node, indented ? 0 : ONE_LINE);
}
