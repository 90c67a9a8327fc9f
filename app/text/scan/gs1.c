/* GS1 element strings: as transmitted, as printed under the code, and as a Digital Link. */
#include "app/text/scan/scan-private.h"

#include <string.h>

#define DIGITS "0123456789"
/* The punctuation that GS1 allows in a value. Any other character can only stand for the
 * separator, so whatever a scanner was set to send in its place is understood. */
#define PUNCTUATION "!\"%&'()*+,-./:;<=>?_"
#define MAX_ELEMENTS 16

typedef struct {
    const char *prefix;
    guint8 digits;   /* of the whole application identifier */
    guint8 min, max; /* the length of its value */
    gboolean numeric;
    OqcScanField field;
} Identifier;

static const Identifier identifiers[] = {
    {"00", 2, 18, 18, TRUE, OQC_SCAN_OTHER},   {"01", 2, 14, 14, TRUE, OQC_SCAN_OTHER},
    {"02", 2, 14, 14, TRUE, OQC_SCAN_OTHER},   {"10", 2, 1, 20, FALSE, OQC_SCAN_LOT},
    {"11", 2, 6, 6, TRUE, OQC_SCAN_DATE_CODE}, {"12", 2, 6, 6, TRUE, OQC_SCAN_OTHER},
    {"13", 2, 6, 6, TRUE, OQC_SCAN_OTHER},     {"15", 2, 6, 6, TRUE, OQC_SCAN_OTHER},
    {"16", 2, 6, 6, TRUE, OQC_SCAN_OTHER},     {"17", 2, 6, 6, TRUE, OQC_SCAN_OTHER},
    {"20", 2, 2, 2, TRUE, OQC_SCAN_OTHER},     {"21", 2, 1, 20, FALSE, OQC_SCAN_SERIAL},
    {"22", 2, 1, 20, FALSE, OQC_SCAN_OTHER},   {"240", 3, 1, 30, FALSE, OQC_SCAN_PART},
    {"24", 3, 1, 30, FALSE, OQC_SCAN_OTHER},   {"25", 3, 1, 30, FALSE, OQC_SCAN_OTHER},
    {"30", 2, 1, 8, TRUE, OQC_SCAN_QUANTITY},  {"37", 2, 1, 8, TRUE, OQC_SCAN_QUANTITY},
    {"39", 4, 1, 18, TRUE, OQC_SCAN_OTHER},    {"3", 4, 6, 6, TRUE, OQC_SCAN_OTHER},
    {"400", 3, 1, 30, FALSE, OQC_SCAN_ORDER},  {"41", 3, 13, 13, TRUE, OQC_SCAN_OTHER},
    {"43", 4, 1, 70, FALSE, OQC_SCAN_OTHER},   {"4", 3, 1, 30, FALSE, OQC_SCAN_OTHER},
    {"71", 3, 1, 20, FALSE, OQC_SCAN_OTHER},   {"7", 4, 1, 30, FALSE, OQC_SCAN_OTHER},
    {"8", 4, 1, 70, FALSE, OQC_SCAN_OTHER},    {"9", 2, 1, 90, FALSE, OQC_SCAN_OTHER},
};

typedef struct {
    const Identifier *identifier;
    const char *value;
    gsize length;
} Element;

typedef struct {
    Element elements[MAX_ELEMENTS];
    guint count;
    int score;
} Cut;

/* A search through the ways of cutting a string into elements. */
typedef struct {
    const OqcScanHints *hints;
    gboolean separated; /* the scanner sends separators, so no value is cut short */
    Cut trial, best;
    gboolean tied;
} Search;

static const Identifier *find_identifier(const char *text)
{
    for (gsize i = 0; i < G_N_ELEMENTS(identifiers); i++)
        if (g_str_has_prefix(text, identifiers[i].prefix))
            return strspn(text, DIGITS) >= identifiers[i].digits ? &identifiers[i] : NULL;
    return NULL;
}

static gsize value_span(const char *text)
{
    gsize length = 0;

    while (g_ascii_isalnum(text[length]) ||
           (text[length] != '\0' && strchr(PUNCTUATION, text[length]) != NULL))
        length++;
    return length;
}

static const char *skip_separators(const char *text)
{
    while (*text != '\0' && !g_ascii_isalnum(*text))
        text++;
    return text;
}

static gboolean has_check_digit(const char *digits, gsize length)
{
    int sum = 0;

    for (gsize i = 0; i < length; i++)
        sum += (digits[length - 1 - i] - '0') * (i % 2 == 1 ? 3 : 1);
    return sum % 10 == 0;
}

static const Element *find_element(const Cut *cut, OqcScanField field)
{
    for (guint i = 0; i < cut->count; i++)
        if (cut->elements[i].identifier->field == field)
            return &cut->elements[i];
    return NULL;
}

/* A known name outweighs the wanted field, which outweighs having made few cuts. */
static void weigh(Search *search)
{
    Cut *trial = &search->trial;

    trial->score = MAX_ELEMENTS - (int)trial->count +
                   (find_element(trial, search->hints->wanted) != NULL ? 100 : 0);
    for (OqcScanField field = OQC_SCAN_LOT; field <= OQC_SCAN_PART; field++) {
        const Element *name = find_element(trial, field);

        if (name != NULL && name->length >= 3 && !search->separated &&
            oqc_scan_recognise(search->hints, name->value, name->length) == field)
            trial->score += 1000;
    }
    if (search->best.count == 0 || trial->score > search->best.score) {
        search->best = *trial;
        search->tied = FALSE;
    } else if (trial->score == search->best.score) {
        search->tied = TRUE;
    }
}

/* Where separators are missing, only a field that matters here is looked for inside another. */
static gboolean may_begin_unseparated(const char *text)
{
    const Identifier *next = find_identifier(text);

    return next != NULL && (next->field != OQC_SCAN_OTHER || g_str_equal(next->prefix, "17"));
}

static gboolean is_repeated(const Cut *cut, const Identifier *identifier)
{
    for (guint i = 0; i < cut->count; i++)
        if (cut->elements[i].identifier == identifier)
            return identifier->field != OQC_SCAN_OTHER || identifier->prefix[0] < '2';
    return FALSE;
}

/* Each field comes once and at most MAX_ELEMENTS are taken, which bounds the depth. */
static void cut_from(Search *search, const char *text) /* NOLINT(misc-no-recursion) */
{
    text = skip_separators(text);
    if (*text == '\0') {
        weigh(search);
        return;
    }
    const Identifier *identifier = find_identifier(text);
    if (identifier == NULL || search->trial.count == MAX_ELEMENTS ||
        is_repeated(&search->trial, identifier))
        return;

    const char *value = text + identifier->digits;
    const gsize span = identifier->numeric ? strspn(value, DIGITS) : value_span(value);
    const gboolean fixed = identifier->min == identifier->max;

    for (gsize length = identifier->min; length <= MIN(span, identifier->max); length++) {
        if (!fixed && length < span &&
            (search->separated || !may_begin_unseparated(value + length)))
            continue;
        search->trial.elements[search->trial.count++] = (Element){identifier, value, length};
        cut_from(search, value + length);
        search->trial.count--;
    }
}

/* Anything could be a serial of digits, so without a mark a GS1 key with its check digit must lead.
 */
static gboolean starts_with_key(const char *text)
{
    const Identifier *key = find_identifier(text);

    return key != NULL && text[0] == '0' && strspn(text + 2, DIGITS) >= key->min &&
           has_check_digit(text + 2, key->min) && text[2 + key->min] != '\0';
}

/* "(01)…(21)…" and "https://…/01/…/21/…" as they would be transmitted, or NULL. */
static char *transmitted_form(const char *text)
{
    const char *path = strstr(text, "://") != NULL ? strstr(text, "/01/") : NULL;
    g_autofree char *joined = NULL;

    if (path == NULL && (text[0] != '(' || find_identifier(text + 1) == NULL))
        return NULL;
    g_autoptr(GRegex) element = g_regex_new(
        path != NULL ? "[/?&](\\d{2,4})[/=]([^/?&]*)" : " *\\((\\d{2,4})\\) *()", 0, 0, NULL);
    joined = g_regex_replace(element, path != NULL ? path : text, -1, 0, "\x1D\\1\\2", 0, NULL);
    if (joined == NULL || joined[0] != OQC_GS)
        return NULL;
    return path != NULL ? g_uri_unescape_string(joined, NULL) : g_steal_pointer(&joined);
}

OqcReading oqc_scan_read_gs1(OqcScan *scan, const char *text, gboolean marked,
                             const OqcScanHints *hints)
{
    g_autofree char *printed = transmitted_form(text);
    const char *whole = printed != NULL ? printed : text;
    const char *start = whole + (*whole == OQC_GS);
    Search search = {hints, printed != NULL || start[value_span(start)] != '\0'};

    if (!marked && start == whole && !starts_with_key(start))
        return OQC_READING_NONE;
    /* No code holds more; and the search stays short. */
    if (!search.separated && strlen(start) > 128)
        return OQC_READING_RUN_TOGETHER;
    cut_from(&search, start);
    if (search.best.count == 0)
        return OQC_READING_NONE;
    if (search.tied)
        return OQC_READING_RUN_TOGETHER;
    for (guint i = 0; i < search.best.count; i++) {
        const Element *element = &search.best.elements[i];

        oqc_scan_add(scan, element->identifier->field, element->value, element->length);
    }
    return OQC_READING_DONE;
}
