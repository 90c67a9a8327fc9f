#include "app/text/scan/scan.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "app/text/scan/scan-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* These always part fields. The printed ones do so only where a field is then understood, since a
 * serial may hold them. */
#define CONTROL_SEPARATORS "\t\n\r\x1C\x1D\x1E\x1F\x02\x03\x04"
#define PRINTED_SEPARATORS "|;,~^*$@#&/ "
#define MAX_FIELDS 32

/* With what Windows shows for the code when it is typed as Alt and digits. */
static const struct {
    char code;
    const char *name, *glyph;
} controls[] = {
    {'\x02', "STX", "☻"}, {'\x03', "ETX", "♥"}, {'\x04', "EOT", "♦"},   {'\t', "TAB", NULL},
    {'\n', "LF", NULL},   {'\r', "CR", NULL},   {'\x1C', "FS", "∟"},    {'\x1D', "GS", "↔"},
    {'\x1E', "RS", "▲"},  {'\x1F', "US", "▼"},  {'\x1D', "FNC1", NULL},
};

/* As keywords, between bars. */
static const char *const keys[OQC_SCAN_OTHER] = {
    [OQC_SCAN_SERIAL] = "|sn|s/n|serial|serial-no|serial-number|序列号|",
    [OQC_SCAN_LOT] = "|lot|lot-no|l/n|ln|batch|batch-no|批号|批次|",
    [OQC_SCAN_PART] = "|pn|p/n|mpn|part|part-no|model|product|料号|型号|",
    [OQC_SCAN_QUANTITY] = "|qty|q'ty|quantity|数量|",
    [OQC_SCAN_DATE_CODE] = "|dc|d/c|date|date-code|周期|",
    [OQC_SCAN_ORDER] = "|po|p/o|order|订单号|",
};

char *oqc_scan_spell(const char *raw)
{
    g_autofree char *valid = g_utf8_make_valid(raw, -1);
    GString *spelt = g_string_new(NULL);

    for (const char *at = valid; *at != '\0'; at++) {
        gsize i = 0;

        while (i < G_N_ELEMENTS(controls) && controls[i].code != *at)
            i++;
        if (i < G_N_ELEMENTS(controls))
            g_string_append_printf(spelt, "<%s>", controls[i].name);
        else if (g_ascii_iscntrl(*at))
            g_string_append_printf(spelt, "<0x%02X>", (guint)*at);
        else
            g_string_append_c(spelt, *at);
    }
    return g_string_free(spelt, FALSE);
}

static gsize prefix_length(const char *text, const char *prefix)
{
    return prefix != NULL && g_ascii_strncasecmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix)
                                                                                    : 0;
}

/* The length of a control character's spelling at `text`, or 0. */
static gsize read_spelling(const char *text, char *code)
{
    static const char opening[] = "<{[";
    static const char closing[] = ">}]";
    const char *bracket = strchr(opening, *text);

    if (prefix_length(text, "<0x") > 0 && g_ascii_isxdigit(text[3]) && g_ascii_isxdigit(text[4]) &&
        text[5] == '>') {
        *code = (char)(g_ascii_xdigit_value(text[3]) * 16 + g_ascii_xdigit_value(text[4]));
        return *code > 0 && g_ascii_iscntrl(*code) ? 6 : 0;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(controls); i++) {
        const gsize name = bracket != NULL ? prefix_length(text + 1, controls[i].name) : 0;
        char escape[8];

        *code = controls[i].code;
        if (name > 0 && text[name + 1] == closing[bracket - opening])
            return name + 2;
        /* A terminal shows ^] for GS. Before a letter, a caret more likely parts two fields. */
        if (text[0] == '^' && text[1] == *code + '@' && !g_ascii_isalpha(text[1]))
            return 2;
        if (g_utf8_get_char(text) == 0x2400 + (gunichar)*code ||
            prefix_length(text, controls[i].glyph) > 0)
            return 3;
        g_snprintf(escape, sizeof escape, "\\x%02x", (guint)*code);
        if (prefix_length(text, escape) > 0)
            return 4;
    }
    return 0;
}

/* Makes spelt control characters themselves, and drops those that part nothing. */
static char *restore_controls(const char *raw)
{
    GString *text = g_string_new(NULL);

    while (*raw != '\0') {
        char code = '\0';
        const gsize spelt = g_ascii_isalnum(*raw) ? 0 : read_spelling(raw, &code);
        const gsize length = spelt > 0 ? spelt : (gsize)(g_utf8_next_char(raw) - raw);

        if (spelt == 0)
            code = *raw;
        if (!g_ascii_iscntrl(code))
            g_string_append_len(text, raw, (gssize)length);
        else if (strchr(CONTROL_SEPARATORS, code) != NULL)
            g_string_append_c(text, code);
        raw += length;
    }
    return g_string_free(text, FALSE);
}

/* The length of the symbology identifier of ISO/IEC 15424 that leads `text`, or 0. */
static gsize aim_length(const char *text)
{
    return text[0] == ']' && g_ascii_isalpha(text[1]) && g_ascii_isalnum(text[2]) ? 3 : 0;
}

static gboolean is_gs1_symbology(const char *text)
{
    static const char *const symbologies[] = {"]C1", "]e0", "]d2", "]Q3", "]J1"};

    /* With Caps Lock on, ]e0 cannot be told from an EAN's ]E0; that one fails as GS1 anyway. */
    for (gsize i = 0; i < G_N_ELEMENTS(symbologies); i++)
        if (prefix_length(text, symbologies[i]) > 0)
            return TRUE;
    return FALSE;
}

OqcScanField oqc_scan_recognise(const OqcScanHints *hints, const char *text, gsize length)
{
    g_autofree char *name = g_strndup(text, length);

    return hints->recognise != NULL ? hints->recognise(name, hints->data) : OQC_SCAN_OTHER;
}

void oqc_scan_add(OqcScan *scan, OqcScanField field, const char *text, gsize length)
{
    g_autofree char *whole = g_strndup(text, length);

    for (char *at = whole; *at != '\0'; at++)
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    g_autofree char *value = oqc_text_trim(whole);
    if (*value == '\0')
        return;
    if (field != OQC_SCAN_OTHER && scan->values[field] == NULL)
        scan->values[field] = g_strdup(value);
    g_ptr_array_add(scan->texts, g_steal_pointer(&value));
}

/* What a field such as "P/N: X" or a known name is, and where its value starts. */
static OqcScanField identify(const char *field, const OqcScanHints *hints, const char **value)
{
    const char *wide = strstr(field, "：");
    const char *sign = wide != NULL ? wide : strpbrk(field, ":=");

    *value = field;
    if (sign != NULL) {
        g_autofree char *name = g_strndup(field, sign - field);
        g_autofree char *keyword = oqc_text_keyword(g_strdelimit(name, ".|", ' '));
        g_autofree char *key = g_strconcat("|", keyword, "|", NULL);

        for (OqcScanField i = 0; i < OQC_SCAN_OTHER; i++) {
            if (strstr(keys[i], key) != NULL) {
                *value = g_utf8_next_char(sign);
                return i;
            }
        }
    }
    const OqcScanField known = oqc_scan_recognise(hints, field, strlen(field));

    return known != OQC_SCAN_OTHER ? known : oqc_scan_identify_single(field, hints, value);
}

static GStrv split_fields(const char *text, const char *separators)
{
    g_auto(GStrv) pieces = g_strsplit_set(text, separators, MAX_FIELDS);
    g_autoptr(GStrvBuilder) fields = g_strv_builder_new();

    for (char **piece = pieces; *piece != NULL; piece++) {
        g_autofree char *field = oqc_text_trim(*piece + aim_length(*piece));

        if (*field != '\0')
            g_strv_builder_add(fields, field);
    }
    return g_strv_builder_end(fields);
}

/* Whether a printed character that gave these fields is a separator. A slash, a space and the like
 * are common inside serials, beside the lot's name too: "W51/007" is not the serial 007. */
static gboolean is_understood(char **fields, char separator, const OqcScanHints *hints)
{
    guint named = 0;

    for (char **field = fields; *field != NULL; field++) {
        const char *value = NULL;
        const OqcScanField meaning = identify(*field, hints, &value);

        if (*value == '\0')
            return FALSE;
        if (value != *field)
            named++;
        else if (meaning != OQC_SCAN_OTHER && strchr("/ #", separator) == NULL)
            named += 2;
    }
    return named >= 2 && fields[1] != NULL;
}

/* Among unnamed fields, a short number or a date is the least likely to name a unit or a lot. */
static int likelihood(const char *field)
{
    if (prefix_length(field, "SN") > 0)
        return 3;
    if (g_regex_match_simple("^(\\d{1,4}|20\\d\\d[-/.]?[01]\\d[-/.]?[0-3]\\d)$", field, 0, 0))
        return 1;
    return 2;
}

static void add_fields(OqcScan *scan, char **fields, const OqcScanHints *hints)
{
    const char *likeliest = NULL;

    for (char **field = fields; *field != NULL; field++) {
        const char *value = NULL;
        const OqcScanField meaning = identify(*field, hints, &value);

        oqc_scan_add(scan, meaning, value, strlen(value));
        if (meaning == OQC_SCAN_OTHER &&
            (likeliest == NULL || likelihood(*field) > likelihood(likeliest)))
            likeliest = *field;
    }
    if (likeliest != NULL && scan->values[hints->wanted] == NULL)
        oqc_scan_add(scan, hints->wanted, likeliest, strlen(likeliest));
}

static void read_fields(OqcScan *scan, const char *text, const OqcScanHints *hints)
{
    g_auto(GStrv) fields = split_fields(text, CONTROL_SEPARATORS);
    const gboolean single = g_strv_length(fields) == 1 &&
                            oqc_scan_recognise(hints, *fields, strlen(*fields)) == OQC_SCAN_OTHER;

    for (const char *at = PRINTED_SEPARATORS; single && *at != '\0'; at++) {
        if (strchr(*fields, *at) == NULL)
            continue;
        g_auto(GStrv) parts = split_fields(*fields, (const char[]){*at, '\0'});

        if (oqc_scan_read_identified(scan, parts) == OQC_READING_DONE)
            return;
        if (is_understood(parts, *at, hints)) {
            add_fields(scan, parts, hints);
            return;
        }
    }
    if (oqc_scan_read_identified(scan, fields) == OQC_READING_NONE)
        add_fields(scan, fields, hints);
}

static OqcReading read_formats(OqcScan *scan, char *text, const OqcScanHints *hints)
{
    text += strspn(text, "\x02\t\r\n ");

    const gboolean gs1 = is_gs1_symbology(text);

    text += aim_length(text);
    text += strspn(text, "\x02");
    for (gsize n = strlen(text); n > 0 && strchr("\x03\t\r\n ", text[n - 1]) != NULL; n--)
        text[n - 1] = '\0';

    /* Some scanners send the start and stop characters of Code 39. */
    if (strlen(text) > 2 && *text == '*' && strchr(text + 1, '*') == text + strlen(text) - 1)
        *strchr(++text, '*') = '\0';

    OqcReading reading = oqc_scan_read_envelope(scan, text, hints);

    if (reading == OQC_READING_NONE)
        reading = oqc_scan_read_gs1(scan, text, gs1, hints);
    if (reading == OQC_READING_NONE)
        read_fields(scan, text, hints);
    return reading;
}

OqcScan *oqc_scan_read(const char *raw, const OqcScanHints *hints, GError **error)
{
    static const OqcScanHints none = {OQC_SCAN_SERIAL};

    if (strlen(raw) > OQC_SCAN_MAX_BYTES || !g_utf8_validate(raw, -1, NULL)) {
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT,
                    _("A label must be text of at most %d bytes. Scan or type it again."),
                    OQC_SCAN_MAX_BYTES);
        return NULL;
    }
    g_autoptr(OqcScan) scan = g_new0(OqcScan, 1);
    g_autofree char *trimmed = oqc_text_trim(raw);
    g_autofree char *text = restore_controls(trimmed);

    scan->raw = oqc_scan_spell(raw);
    scan->texts = g_ptr_array_new_with_free_func(g_free);
    if (read_formats(scan, text, hints != NULL ? hints : &none) == OQC_READING_RUN_TOGETHER) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_INPUT,
                            _("The label's fields have run together and cannot be told apart. Set "
                              "the scanner to send the separator GS, or type the number."));
        return NULL;
    }
    return g_steal_pointer(&scan);
}

void oqc_scan_free(OqcScan *scan)
{
    g_free(scan->raw);
    for (OqcScanField field = 0; field < OQC_SCAN_OTHER; field++)
        g_free(scan->values[field]);
    g_ptr_array_unref(scan->texts);
    g_free(scan);
}
