#include "app/text/decode.h"

#include "app/error.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"
#define MAX_SPELLING 64

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

/* Without a mark, UTF-16 shows in the zero byte of each ASCII character. */
static const char *guess_utf16(const guint8 *bytes, gsize length)
{
    gsize zeros[2] = {0, 0};

    if (length >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return "UTF-16LE";
    if (length >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return "UTF-16BE";
    for (gsize i = 0; i < length; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[0] + zeros[1] <= length / 8)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Many byte strings are valid in both code pages: "µA" in Windows-1252 is also a rare character
 * of GBK. Common Chinese characters have two high bytes and come in runs; Western ones stand among
 * ASCII letters. Returns NULL when the evidence points both ways. */
static const char *guess_code_page(const guint8 *bytes, gsize length)
{
    guint chinese = 0;
    guint western = 0;

    for (gsize i = 0; i < length; i++) {
        if (bytes[i] < 0x80)
            continue;
        if (i + 1 == length || bytes[i] == 0x80 || bytes[i] == 0xFF || bytes[i + 1] < 0x40)
            return "WINDOWS-1252";
        const gboolean in_word = i > 0 && g_ascii_isalpha(bytes[i - 1]) && i + 2 < length &&
                                 g_ascii_islower(bytes[i + 2]);
        if (bytes[i] < 0xA1 || bytes[i + 1] < 0xA1 || (in_word && bytes[i] >= 0xC0))
            western++;
        else
            chinese++;
        i++;
    }
    if (chinese == 0)
        return "WINDOWS-1252";
    return chinese > 2 * western ? "GB18030" : NULL;
}

/* UTF-8 with a stray byte would be garbled throughout if it were read in a code page. Much of GBK
 * is valid UTF-8 by chance, so it takes more evidence to doubt that. */
static gboolean is_damaged_utf8(const char *bytes, gsize length, const char *code_page)
{
    gsize sound = 0;
    gsize stray = 0;

    for (const char *at = bytes; at < bytes + length; at++) {
        if ((guchar)*at < 0x80)
            continue;
        if (g_unichar_validate(g_utf8_get_char_validated(at, bytes + length - at))) {
            sound++;
            at = g_utf8_next_char(at) - 1;
        } else {
            stray++;
        }
    }
    return sound >= (g_str_equal(code_page, "GB18030") ? 3 : 1) * stray;
}

static char *to_utf8(const char *bytes, gsize length, gsize *converted)
{
    const char *encoding = guess_utf16((const guint8 *)bytes, length);

    *converted = length;
    if (encoding == NULL && g_utf8_validate_len(bytes, length, NULL))
        return g_strndup(bytes, length);
    if (encoding == NULL && length >= 3 && memcmp(bytes, UTF8_MARK, 3) == 0)
        return NULL;
    if (encoding == NULL) {
        encoding = guess_code_page((const guint8 *)bytes, length);
        if (encoding == NULL || is_damaged_utf8(bytes, length, encoding))
            return NULL;
    }
    return g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, converted, NULL);
}

/* In place. Returns the number of the first line that is too long, or 0. */
static guint tidy_lines(char *text)
{
    char *out = text;
    const char *line_start = text;
    guint line = 1;

    for (const char *in = text; *in != '\0'; in++) {
        /* Files that were joined together have a mark at the start of any line. */
        if (out == line_start && strncmp(in, UTF8_MARK, 3) == 0) {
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

char *oqc_text_decode(const char *bytes, gsize length, const char *name, GError **error)
{
    gsize converted = 0;

    if (length >= 4 &&
        (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xD0\xCF\x11\xE0", 4) == 0)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is a workbook or a document, not text. Save it as “CSV UTF-8” or as "
                      "plain text."),
                    name);
        return NULL;
    }
    g_autofree char *text = to_utf8(bytes, length, &converted);
    if (text == NULL || strlen(text) != converted) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s is not text in an encoding that can be told for certain. Save it as "
                      "UTF-8."),
                    name);
        return NULL;
    }
    const guint long_line = tidy_lines(text);
    if (long_line > 0) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("%s:%u: the line is longer than the limit of %d bytes. Check that this is "
                      "the right file."),
                    name, long_line, OQC_TEXT_MAX_LINE);
        return NULL;
    }
    return g_steal_pointer(&text);
}

char *oqc_text_load(const char *path, gsize max_bytes, GError **error)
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
    return oqc_text_decode(bytes->str, bytes->len, name, error);
}

static gboolean is_blank(const char *character)
{
    const gunichar code = g_utf8_get_char(character);

    return g_unichar_isspace(code) || g_unichar_type(code) == G_UNICODE_FORMAT;
}

char *oqc_text_trim(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *start = valid;
    const char *end = valid + strlen(valid);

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
