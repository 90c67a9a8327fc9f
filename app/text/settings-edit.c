#include "app/text/decode.h"
#include "app/text/key-line.h"
#include "app/text/settings.h"

#include <string.h>

/* Where the key's line starts and its length; where the key is missing, the place after its
 * group's last key and no length; -1 where the group is missing too. */
static gssize locate(const char *text, const char *group, const char *key, gssize *length)
{
    g_autofree char *wanted = oqc_text_keyword(group);
    gboolean inside = FALSE;
    gssize place = -1;

    *length = 0;
    for (const char *at = text; *at != '\0'; at = strchr(at, '\n') + 1) {
        const gssize size = strchr(at, '\n') + 1 - at;
        g_autofree char *copy = g_strndup(at, size);
        g_auto(OqcKeyLine) line = oqc_key_line_parse(copy);

        if (line.kind == OQC_KEY_LINE_GROUP)
            inside = g_str_equal(line.name, wanted);
        if (inside && line.kind == OQC_KEY_LINE_KEY && g_str_equal(line.name, key)) {
            *length = size;
            return at - text;
        }
        if (inside && line.kind != OQC_KEY_LINE_BLANK)
            place = at + size - text;
    }
    return place;
}

void oqc_settings_edit(GString *text, const char *group, const char *key, const char *value)
{
    gssize length = 0;

    if (text->len > 0 && text->str[text->len - 1] != '\n')
        g_string_append_c(text, '\n');
    const gssize place = locate(text->str, group, key, &length);
    if (length > 0)
        g_string_erase(text, place, length);
    if (value == NULL)
        return;
    if (place < 0)
        g_string_append_printf(text, "%s[%s]\n", text->len > 0 ? "\n" : "", group);

    g_autofree char *escaped = oqc_key_line_escape(value);
    g_autofree char *line = g_strdup_printf("%s = %s\n", key, escaped);
    g_string_insert(text, place, line);
}
