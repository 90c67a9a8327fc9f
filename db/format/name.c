#include "db/format/name.h"

#include <string.h>

/* An AIM identifier, such as ]C1, says which symbology the scanner read. */
#define AIM_LENGTH 3

/* Unicode classes these as marks or letters, and yet they show nothing. */
static gboolean is_filler(gunichar c)
{
    return c == 0x034F || c == 0x115F || c == 0x1160 || c == 0x17B4 || c == 0x17B5 ||
           (c >= 0x180B && c <= 0x180F) || c == 0x2800 || (c >= 0xFE00 && c <= 0xFE0F) ||
           (c >= 0xE0100 && c <= 0xE01EF);
}

static gboolean is_invisible(gunichar c)
{
    const GUnicodeType type = g_unichar_type(c);

    return type == G_UNICODE_CONTROL || type == G_UNICODE_FORMAT || g_unichar_isspace(c) ||
           is_filler(c);
}

static char *keep_visible(const char *text)
{
    GString *kept = g_string_sized_new(strlen(text));

    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        /* Word processors put their own dashes in a hyphen's place. */
        const gboolean is_dash = (c >= 0x2010 && c <= 0x2015) || c == 0x2212;

        if (!is_invisible(c))
            g_string_append_unichar(kept, is_dash ? '-' : c);
    }
    return g_string_free(kept, FALSE);
}

static char *fold(const char *name)
{
    if (g_str_is_ascii(name)) {
        g_autofree char *lower = g_ascii_strdown(name, -1);

        return keep_visible(lower);
    }

    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *apart = g_utf8_normalize(valid, -1, G_NORMALIZE_NFKD);
    g_autofree char *lower = g_utf8_casefold(apart, -1);
    g_autofree char *visible = keep_visible(lower);

    return g_utf8_normalize(visible, -1, G_NORMALIZE_NFKC);
}

char *oqc_name_key(const char *name)
{
    g_autofree char *folded = fold(name != NULL ? name : "");
    const char *start = folded;

    while (strlen(start) > AIM_LENGTH && start[0] == ']' && g_ascii_isalpha(start[1]) &&
           g_ascii_isalnum(start[2]))
        start += AIM_LENGTH;

    /* Some scanners send the start and stop characters of Code 39. */
    const gsize length = strlen(start);
    if (length > 2 && start[0] == '*' && start[length - 1] == '*')
        return g_strndup(start + 1, length - 2);
    return g_strdup(start);
}

gboolean oqc_name_equal(const char *a, const char *b)
{
    g_autofree char *first = oqc_name_key(a);
    g_autofree char *second = oqc_name_key(b);

    return g_str_equal(first, second);
}

int oqc_name_find(const char *name, const char *const *names)
{
    int found = -1;

    for (int i = 0; names[i] != NULL; i++) {
        if (g_strcmp0(name, names[i]) == 0)
            return i;
        if (found < 0 && oqc_name_equal(name, names[i]))
            found = i;
    }
    return found;
}
