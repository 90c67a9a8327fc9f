#include "app/text/settings.h"

#include "app/common/error.h"
#include "app/text/decode.h"
#include "app/text/key-line.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_ENTRIES 2000

/* A key, or with a NULL `key` the heading of a group. */
typedef struct {
    char *group;
    char *key;
    char *value;
    guint line;
    gboolean asked_for;
} Entry;

struct OqcSettings {
    char *name;
    GArray *entries;
    GPtrArray *known; /* of Entry: all that was asked for, to suggest spellings from */
    char *group;      /* as a keyword */
    char *group_shown;
    GError *problem;
    Entry culprit;               /* its place, with its cause for a value */
    gboolean problem_is_absence; /* which a misspelling further down would explain better */
};

static void entry_clear(gpointer data)
{
    Entry *entry = data;

    g_free(entry->group);
    g_free(entry->key);
    g_free(entry->value);
}

static void entry_free(gpointer entry)
{
    entry_clear(entry);
    g_free(entry);
}

static Entry *find(OqcSettings *settings, const char *group, const char *key)
{
    for (guint i = 0; i < settings->entries->len; i++) {
        Entry *entry = &g_array_index(settings->entries, Entry, i);

        if (g_strcmp0(entry->key, key) == 0 && g_strcmp0(entry->group, group) == 0)
            return entry;
    }
    return NULL;
}

static gboolean fail_at(const OqcSettings *settings, guint line, const char *cause, GError **error)
{
    if (line > 0)
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "%s:%u: %s", settings->name, line, cause);
    else
        g_set_error(error, OQC_ERROR, OQC_ERROR_INPUT, "%s: %s", settings->name, cause);
    return FALSE;
}

const char *oqc_settings_split_error(const GError *error, int *line)
{
    char *cause = error->message + (*error->message == ':');

    *line = (int)g_ascii_strtoll(cause, &cause, 10);
    return cause + strspn(cause, ": ");
}

static gboolean add_line(OqcSettings *settings, const char *text, guint number, GError **error)
{
    g_auto(OqcKeyLine) line = oqc_key_line_parse(text);

    if (line.kind == OQC_KEY_LINE_BLANK)
        return TRUE;
    if (line.kind == OQC_KEY_LINE_MALFORMED)
        return fail_at(settings, number,
                       _("This line is not understood. Write “key = value”, “[group]” or "
                         "“# comment”."),
                       error);
    if (settings->entries->len == MAX_ENTRIES)
        return fail_at(settings, number,
                       _("The file has over 2000 keys. Check that this is the right file."), error);
    if (line.kind == OQC_KEY_LINE_GROUP) {
        g_free(settings->group);
        settings->group = g_strdup(line.name);
    } else if (settings->group == NULL) {
        return fail_at(settings, number, _("This key is in no group. Put a [group] above it."),
                       error);
    }
    const char *key = line.kind == OQC_KEY_LINE_KEY ? line.name : NULL;
    const Entry *earlier = find(settings, settings->group, key);
    if (earlier != NULL) {
        g_autofree char *cause = g_strdup_printf(
            _("“%s” is already on line %u. Keep one of the two."), line.name, earlier->line);
        return fail_at(settings, number, cause, error);
    }
    const Entry entry = {g_strdup(settings->group), g_strdup(key), g_strdup(line.value), number};
    g_array_append_val(settings->entries, entry);
    return TRUE;
}

OqcSettings *oqc_settings_parse(const char *text, const char *name, GError **error)
{
    g_autoptr(OqcSettings) settings = g_new0(OqcSettings, 1);
    guint number = 1;

    settings->name = g_utf8_make_valid(name, -1);
    settings->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(settings->entries, entry_clear);
    settings->known = g_ptr_array_new_with_free_func(entry_free);
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        g_autofree char *line = g_strndup(text, length);

        if (!add_line(settings, line, number++, error))
            return NULL;
        text += length + (text[length] == '\n');
    }
    return g_steal_pointer(&settings);
}

void oqc_settings_free(OqcSettings *settings)
{
    g_free(settings->name);
    g_array_unref(settings->entries);
    g_ptr_array_unref(settings->known);
    g_free(settings->group);
    g_free(settings->group_shown);
    g_clear_error(&settings->problem);
    entry_clear(&settings->culprit);
    g_free(settings);
}

void oqc_settings_refuse(OqcSettings *settings, const char *key, const char *format, ...)
{
    const Entry *entry = find(settings, settings->group, key);
    va_list arguments;

    if (settings->problem != NULL)
        return;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    settings->culprit = (Entry){g_strdup(settings->group), g_strdup(key), g_strdup(cause)};
    settings->problem_is_absence = entry == NULL || key == NULL;
    if (entry == NULL)
        entry = find(settings, settings->group, NULL);
    fail_at(settings, entry != NULL ? entry->line : 0, cause, &settings->problem);
}

static Entry *ask_for(OqcSettings *settings, const char *key)
{
    Entry *entry = find(settings, settings->group, key);
    Entry *known = g_new0(Entry, 1);

    *known = (Entry){g_strdup(settings->group), g_strdup(key), g_strdup(settings->group_shown)};
    g_ptr_array_add(settings->known, known);
    if (entry != NULL)
        entry->asked_for = TRUE;
    return entry;
}

gboolean oqc_settings_enter(OqcSettings *settings, const char *group, OqcNeed need)
{
    g_free(settings->group);
    g_free(settings->group_shown);
    settings->group = oqc_text_keyword(group);
    settings->group_shown = g_strdup(group);
    if (ask_for(settings, NULL) != NULL)
        return TRUE;
    if (need == OQC_REQUIRED)
        oqc_settings_refuse(settings, NULL, _("The group [%s] is missing. Add it."), group);
    return FALSE;
}

GStrv oqc_settings_groups(OqcSettings *settings, const char *kind)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autofree char *prefix = g_strconcat(kind, "-", NULL);

    for (guint i = 0; i < settings->entries->len; i++) {
        const Entry *entry = &g_array_index(settings->entries, Entry, i);

        if (entry->key == NULL && g_str_has_prefix(entry->group, prefix) &&
            !g_str_equal(entry->group, prefix))
            g_strv_builder_add(names, entry->group + strlen(prefix));
    }
    return g_strv_builder_end(names);
}

/* The key's value, or NULL. In anything but free text, every # begins a comment. */
static char *take(OqcSettings *settings, const char *key, OqcNeed need, gboolean free_text)
{
    const Entry *entry = ask_for(settings, key);
    const char *raw = entry != NULL ? entry->value : "";
    g_autofree char *kept =
        g_strndup(raw, free_text ? oqc_key_line_comment(raw) : strcspn(raw, "#"));
    g_autofree char *value = oqc_text_trim(kept);

    if (*value != '\0')
        return g_steal_pointer(&value);
    if (need == OQC_REQUIRED)
        oqc_settings_refuse(settings, key, _("[%s] needs a value for “%s”. Add it."),
                            settings->group_shown, key);
    return NULL;
}

/* Keeps the error of a parser, if it set one. */
static gboolean parsed(OqcSettings *settings, const char *key, GError *error)
{
    if (error == NULL)
        return TRUE;
    oqc_settings_refuse(settings, key, "%s: %s", key, error->message);
    g_error_free(error);
    return FALSE;
}

gboolean oqc_settings_text(OqcSettings *settings, const char *key, OqcNeed need, char **value)
{
    g_autofree char *text = take(settings, key, need, TRUE);

    if (text == NULL)
        return FALSE;
    g_free(*value);
    *value = oqc_key_line_unescape(text);
    return TRUE;
}

gboolean oqc_settings_list(OqcSettings *settings, const char *key, OqcNeed need, GStrv *value)
{
    g_autofree char *text = take(settings, key, need, FALSE);

    if (text == NULL)
        return FALSE;
    g_auto(GStrv) items = g_regex_split_simple("[,;，；、]", text, 0, 0);
    g_autoptr(GStrvBuilder) kept = g_strv_builder_new();
    for (char **item = items; *item != NULL; item++) {
        g_autofree char *trimmed = oqc_text_trim(*item);

        if (*trimmed != '\0')
            g_strv_builder_add(kept, trimmed);
    }
    g_auto(GStrv) list = g_strv_builder_end(kept);
    if (list[0] == NULL) {
        oqc_settings_refuse(settings, key, _("[%s] needs a value for “%s”. Add it."),
                            settings->group_shown, key);
        return FALSE;
    }
    g_strfreev(*value);
    *value = g_steal_pointer(&list);
    return TRUE;
}

gboolean oqc_settings_bytes(OqcSettings *settings, const char *key, OqcNeed need, GBytes **value)
{
    g_autofree char *text = take(settings, key, need, FALSE);
    GError *error = NULL;

    if (text == NULL)
        return FALSE;
    GBytes *bytes = oqc_bytes_parse(text, &error);
    if (bytes != NULL) {
        g_clear_pointer(value, g_bytes_unref);
        *value = bytes;
    }
    return parsed(settings, key, error);
}

gboolean oqc_settings_boolean(OqcSettings *settings, const char *key, OqcNeed need, gboolean *value)
{
    static const char *const yes[] = {"yes", "true", "on", "y", "1", "是", NULL};
    static const char *const no[] = {"no", "false", "off", "n", "0", "否", NULL};
    g_autofree char *text = take(settings, key, need, FALSE);

    if (text == NULL)
        return FALSE;
    g_autofree char *word = oqc_text_keyword(text);
    if (!g_strv_contains(yes, word) && !g_strv_contains(no, word)) {
        oqc_settings_refuse(settings, key, _("%s: “%s” is not known. Write yes or no."), key, text);
        return FALSE;
    }
    *value = g_strv_contains(yes, word);
    return TRUE;
}

gboolean oqc_settings_integer(OqcSettings *settings, const char *key, OqcNeed need, int min,
                              int max, int *value)
{
    g_autofree char *text = take(settings, key, need, FALSE);
    GError *error = NULL;
    gint64 number = 0;

    if (text == NULL)
        return FALSE;
    if (oqc_integer_parse(text, min, max, &number, &error))
        *value = (int)number;
    return parsed(settings, key, error);
}

gboolean oqc_settings_quantity(OqcSettings *settings, const char *key, OqcNeed need,
                               OqcQuantity quantity, double *value)
{
    g_autofree char *text = take(settings, key, need, FALSE);
    GError *error = NULL;

    if (text == NULL)
        return FALSE;
    oqc_quantity_parse(text, quantity, value, &error);
    return parsed(settings, key, error);
}

gboolean oqc_settings_choice(OqcSettings *settings, const char *key, OqcNeed need,
                             const char *const *choices, int *value)
{
    g_autofree char *text = take(settings, key, need, FALSE);
    GError *error = NULL;

    if (text == NULL)
        return FALSE;
    oqc_choice_parse(text, choices, value, &error);
    return parsed(settings, key, error);
}

gboolean oqc_settings_flags(OqcSettings *settings, const char *key, OqcNeed need,
                            const char *const *names, guint *bits)
{
    g_auto(GStrv) words = NULL;
    guint found = 0;

    if (!oqc_settings_list(settings, key, need, &words))
        return FALSE;
    for (char **word = words; *word != NULL; word++) {
        const int index = oqc_text_find(*word, names);

        if (index < 0) {
            g_autofree char *choices = g_strjoinv(", ", (char **)names);

            oqc_settings_refuse(settings, key, _("There is no “%s”. Choose from %s."), *word,
                                choices);
            return FALSE;
        }
        found |= 1U << index;
    }
    *bits = found;
    return TRUE;
}

char *oqc_settings_format_flags(const char *const *names, guint bits)
{
    GString *text = g_string_new(NULL);

    for (int i = 0; names[i] != NULL; i++)
        if (bits & (1U << i))
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", names[i]);
    return g_string_free(text, text->len == 0);
}

char *oqc_settings_unless_auto(OqcSettings *settings, const char *key)
{
    g_autofree char *text = NULL;

    if (!oqc_settings_text(settings, key, OQC_OPTIONAL, &text))
        return NULL;
    char *word = oqc_text_keyword(text);
    if (g_str_equal(word, "auto"))
        g_clear_pointer(&word, g_free);
    return word;
}

static char *describe_unknown(const OqcSettings *settings, const Entry *entry)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (guint i = 0; i < settings->known->len; i++) {
        const Entry *known = settings->known->pdata[i];

        if (entry->key == NULL && known->key == NULL)
            g_ptr_array_add(names, known->value);
        else if (entry->key != NULL && known->key != NULL &&
                 g_str_equal(known->group, entry->group))
            g_ptr_array_add(names, known->key);
    }
    const char *name = entry->key != NULL ? entry->key : entry->group;
    const char *nearest = oqc_text_nearest(name, (const char *const *)names->pdata);
    if (nearest != NULL)
        return g_strdup_printf(_("“%s” is not known here. Did you mean “%s”?"), name, nearest);
    return g_strdup_printf(_("“%s” is not known here. Correct its spelling or remove it."), name);
}

gboolean oqc_settings_finish(OqcSettings *settings, GError **error)
{
    for (guint i = 0; i < settings->entries->len; i++) {
        const Entry *entry = &g_array_index(settings->entries, Entry, i);

        if (!entry->asked_for && (settings->problem == NULL || settings->problem_is_absence)) {
            g_autofree char *cause = describe_unknown(settings, entry);
            return fail_at(settings, entry->line, cause, error);
        }
    }
    if (settings->problem == NULL)
        return TRUE;
    g_propagate_error(error, g_error_copy(settings->problem));
    return FALSE;
}

const char *oqc_settings_get_cause(const OqcSettings *settings, const char **group,
                                   const char **key)
{
    *group = settings->culprit.group;
    *key = settings->culprit.key;
    return settings->culprit.value;
}
