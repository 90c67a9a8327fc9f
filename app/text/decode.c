#include "app/text/decode.h"

#include "app/common/error.h"
#include "app/text/encoding.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

#define MAX_SPELLING 64

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

/* In place. Returns the number of the first line that is too long, or 0. */
static guint tidy_lines(char *text)
{
    char *out = text;
    const char *line_start = text;
    guint line = 1;

    for (const char *in = text; *in != '\0'; in++) {
        /* Files that were joined together have a mark at the start of any line. */
        if (out == line_start && strncmp(in, OQC_UTF8_MARK, 3) == 0) {
            in += 2;
            continue;
        }
        /* Ctrl-Z closes files of old Windows programs. */
        if ((*in == '\r' && in[1] == '\n') || (*in == '\x1A' && in[1] == '\0'))
            continue;
        *out++ = *in == '\r' ? '\n' : *in;
        if (out[-1] == '\n') {
            line_start = out;
            line++;
        } else if (out - line_start > OQC_TEXT_MAX_LINE) {
            return line;
        }
    }
    *out = '\0';
    return 0;
}

/* Shows the reader the first cell or value that depends on the encoding. */
static char *describe_doubt(const char *text, const char *name, const char *encoding)
{
    static const char ends[] = ",;|\t\n=\"";
    const char *start = text;

    while (*start != '\0' && (guchar)*start < 0x80)
        start++;
    while (start > text && strchr(ends, start[-1]) == NULL)
        start--;
    g_autofree char *cell = g_strndup(start, strcspn(start, ends));
    g_autofree char *shown = g_utf8_substring(cell, 0, MIN(g_utf8_strlen(cell, -1), 40));

    return g_strdup_printf(_("%s holds too little to tell its encoding for certain. As %s it reads "
                             "“%s”. If that is wrong, name the encoding or save it as UTF-8."),
                           name, encoding, g_strstrip(shown));
}

static char *convert(const char *bytes, gsize length, const char *name, const char *encoding,
                     GError **error)
{
    g_autoptr(GError) problem = NULL;
    gsize converted = 0;
    g_autofree char *text = encoding != NULL ? g_convert(bytes, (gssize)length, "UTF-8", encoding,
                                                         NULL, &converted, &problem)
                                             : NULL;

    if (text != NULL && g_utf8_validate_len(text, converted, NULL))
        return g_steal_pointer(&text);
    if (g_error_matches(problem, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("The encoding “%s” is not known. Write a name such as GBK, BIG5 or "
                      "WINDOWS-1251."),
                    encoding);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is not sound text in %s. Save it as UTF-8, or name its encoding."), name,
                    encoding != NULL ? encoding : "UTF-8");
    return NULL;
}

char *oqc_text_decode(const char *bytes, gsize length, const char *name, const char *encoding,
                      char **doubt, GError **error)
{
    gboolean doubtful = FALSE;

    if (length >= 4 &&
        (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xD0\xCF\x11\xE0", 4) == 0)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is a workbook or a document, not text. Save a table as .xlsx with no "
                      "password or as “CSV UTF-8”, and anything else as plain text."),
                    name);
        return NULL;
    }
    if (encoding == NULL)
        encoding = oqc_encoding_detect(bytes, length, &doubtful);
    g_autofree char *text = convert(bytes, length, name, encoding, error);
    if (text == NULL)
        return NULL;
    const guint long_line = tidy_lines(text);
    if (long_line > 0) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s:%u: the line is longer than the limit of %d bytes. Check that this is "
                      "the right file."),
                    name, long_line, OQC_TEXT_MAX_LINE);
        return NULL;
    }
    if (doubtful && doubt != NULL)
        *doubt = describe_doubt(text, name, encoding);
    return g_steal_pointer(&text);
}

GString *oqc_text_load_bytes(const char *path, gsize max_bytes, GError **error)
{
    g_autofree char *name = g_utf8_make_valid(path, -1);
    g_autoptr(GString) bytes = g_string_new(NULL);
    g_autoptr(FILE) file = fopen(path, "rbe");
    char block[8192];

    /* A pipe has no size to ask for, so the limit is kept while reading. */
    while (file != NULL && !feof(file) && !ferror(file) && bytes->len <= max_bytes)
        g_string_append_len(bytes, block, (gssize)fread(block, 1, sizeof block, file));
    if (file == NULL || ferror(file)) {
        const char *cause = g_strerror(errno);
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("Cannot read %s: %s. Check its name and permissions."), name, cause);
        return NULL;
    }
    if (bytes->len > max_bytes) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is larger than the limit of %zu MiB. Check that this is the right file, "
                      "or split it."),
                    name, max_bytes >> 20);
        return NULL;
    }
    return g_steal_pointer(&bytes);
}

char *oqc_text_load_as(const char *path, gsize max_bytes, const char *encoding, char **doubt,
                       GError **error)
{
    g_autofree char *name = g_utf8_make_valid(path, -1);
    g_autoptr(GString) bytes = oqc_text_load_bytes(path, max_bytes, error);

    return bytes != NULL ? oqc_text_decode(bytes->str, bytes->len, name, encoding, doubt, error)
                         : NULL;
}

char *oqc_text_load(const char *path, gsize max_bytes, GError **error)
{
    return oqc_text_load_as(path, max_bytes, NULL, NULL, error);
}

static gboolean is_blank(const char *character)
{
    const gunichar code = g_utf8_get_char(character);

    return g_unichar_isspace(code) || g_unichar_type(code) == G_UNICODE_FORMAT;
}

char *oqc_text_trim(const char *text)
{
    g_autofree char *valid = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    const char *start = valid != NULL ? valid : text;
    const char *end = start + strlen(start);

    while (start < end && is_blank(start))
        start = g_utf8_next_char(start);
    while (start < end && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return g_strndup(start, end - start);
}

char *oqc_text_keyword(const char *text)
{
    g_autofree char *trimmed = oqc_text_trim(text);
    g_autofree char *plain = g_utf8_normalize(trimmed, -1, G_NORMALIZE_NFKC);
    char *keyword = g_utf8_strdown(plain, -1);
    char *out = keyword;

    for (const char *in = keyword; *in != '\0'; in++) {
        const gboolean gap = g_ascii_isspace(*in) || *in == '_' || *in == '-';

        if (!gap)
            *out++ = *in;
        else if (out == keyword || out[-1] != '-')
            *out++ = '-';
    }
    *out = '\0';
    return keyword;
}

static gboolean differ(char one, char other)
{
    return g_ascii_tolower(one) != g_ascii_tolower(other);
}

/* The number of insertions, deletions, replacements and swaps of neighbours between two words. */
static gsize edit_distance(const char *from, const char *to)
{
    const gsize height = MIN(strlen(from), MAX_SPELLING);
    const gsize width = MIN(strlen(to), MAX_SPELLING);
    guint8 edits[MAX_SPELLING + 1][MAX_SPELLING + 1];

    for (gsize i = 0; i <= height; i++) {
        for (gsize j = 0; j <= width; j++) {
            int least = (int)(i + j);

            if (i > 0 && j > 0) {
                least = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
                least = MIN(least, edits[i - 1][j - 1] + differ(from[i - 1], to[j - 1]));
            }
            if (i > 1 && j > 1 && !differ(from[i - 1], to[j - 2]) &&
                !differ(from[i - 2], to[j - 1]))
                least = MIN(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = (guint8)least;
        }
    }
    return edits[height][width];
}

const char *oqc_text_nearest(const char *word, const char *const *candidates)
{
    const char *nearest = NULL;
    gsize best = 2 + strlen(word) / 4;

    for (; *candidates != NULL; candidates++) {
        const gsize distance = edit_distance(word, *candidates);

        if (distance < best) {
            best = distance;
            nearest = *candidates;
        }
    }
    return nearest;
}

int oqc_text_find(const char *word, const char *const *candidates)
{
    g_autofree char *keyword = oqc_text_keyword(word);

    for (int i = 0; candidates[i] != NULL; i++) {
        g_autofree char *candidate = oqc_text_keyword(candidates[i]);

        if (g_str_equal(keyword, candidate))
            return i;
    }
    return -1;
}
