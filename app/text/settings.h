/* Key files (GKeyFile's syntax) as people write them, with the line of every key kept for errors.
 *
 * The getters do not fail one by one. Each leaves `*value` as it is when the key is absent, empty
 * or wrong, and the first problem is kept. Read everything, then call oqc_settings_finish(), which
 * also refuses each key and group that nobody asked for. Names ignore letter case. */
#pragma once

#include "app/text/quantity.h"

#define OQC_SETTINGS_MAX_BYTES (1024 * 1024)

typedef struct OqcSettings OqcSettings;

typedef enum {
    OQC_OPTIONAL,
    OQC_REQUIRED,
} OqcNeed;

/* `name` stands for the file in messages. */
OqcSettings *oqc_settings_parse(const char *text, const char *name, GError **error);
void oqc_settings_free(OqcSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcSettings, oqc_settings_free)

/* Makes `group` the one that the calls below read. Returns whether the file has it. */
gboolean oqc_settings_enter(OqcSettings *settings, const char *group, OqcNeed need);
/* The NAMEs of the groups [`kind` NAME] as keywords, in the file's order. Caller frees. */
GStrv oqc_settings_groups(OqcSettings *settings, const char *kind);

/* Each returns whether it set `*value`. Text, lists and bytes are the caller's to free, and
 * replace what `*value` held. */
gboolean oqc_settings_text(OqcSettings *settings, const char *key, OqcNeed need, char **value);
/* Trimmed items between commas or semicolons. */
gboolean oqc_settings_list(OqcSettings *settings, const char *key, OqcNeed need, GStrv *value);
gboolean oqc_settings_bytes(OqcSettings *settings, const char *key, OqcNeed need, GBytes **value);
gboolean oqc_settings_boolean(OqcSettings *settings, const char *key, OqcNeed need,
                              gboolean *value);
gboolean oqc_settings_integer(OqcSettings *settings, const char *key, OqcNeed need, int min,
                              int max, int *value);
gboolean oqc_settings_quantity(OqcSettings *settings, const char *key, OqcNeed need,
                               OqcQuantity quantity, double *value);
/* An index in `choices`, which ends with NULL. */
gboolean oqc_settings_choice(OqcSettings *settings, const char *key, OqcNeed need,
                             const char *const *choices, int *value);
/* A list of `names`, as a bit for each. */
gboolean oqc_settings_flags(OqcSettings *settings, const char *key, OqcNeed need,
                            const char *const *names, guint *bits);
/* The other way. NULL for no bits. Caller frees. */
char *oqc_settings_format_flags(const char *const *names, guint bits);
/* The keyword of an optional key that may also say "auto"; NULL for that. Caller frees. */
char *oqc_settings_unless_auto(OqcSettings *settings, const char *key);

/* Keeps a problem that the caller found, at the line of `key`, or of the group if that is NULL. */
void oqc_settings_refuse(OqcSettings *settings, const char *key, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Fails with "FILE:LINE: cause" in OQC_ERROR_INPUT. */
gboolean oqc_settings_finish(OqcSettings *settings, GError **error);
/* Takes that error apart again, for a text that was read under the name "". `line` becomes 0 if
 * it names none. The cause is lent. */
const char *oqc_settings_split_error(const GError *error, int *line);
/* The cause of the problem that was kept, or NULL, for a form that shows no file. `key` is NULL for
 * a problem of a whole group. All are lent. */
const char *oqc_settings_get_cause(const OqcSettings *settings, const char **group,
                                   const char **key);

/* Sets a key in key-file `text` and keeps the comments and the other lines. Adds the group or key
 * if it is missing; a NULL `value` removes the key. */
void oqc_settings_edit(GString *text, const char *group, const char *key, const char *value);
