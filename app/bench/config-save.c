/* Writes a configuration over its file, keeping the comments and the lines that did not change. */
#include "app/bench/config-private.h"
#include "app/common/error.h"
#include "app/common/records-path.h"
#include "app/text/decode.h"
#include "db/records/act.h"
#include "reports/common/file.h"

#include <glib/gi18n-lib.h>

#define HEADING "# Settings of OQC Station. station.conf.example describes every key.\n"

static gboolean write_privately(const char *path, const GString *text, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) cause = NULL;

    if (!oqc_file_make_folder(folder, error))
        return FALSE;
    if (g_file_set_contents_full(path, text->str, (gssize)text->len,
                                 G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600,
                                 &cause))
        return TRUE;
    g_set_error(error, cause->domain, cause->code,
                _("The settings were not saved (%s). Check that the folder is writable and the "
                  "disk is not full."),
                cause->message);
    return FALSE;
}

/* The file's text with the changes made, and as settings. Its other keys stay as they are, even
 * if somebody has edited them meanwhile. */
static OqcConfig *edit_file(const char *path, const GArray *changes, GString *text, GError **error)
{
    g_autofree char *present = g_file_test(path, G_FILE_TEST_EXISTS)
                                   ? oqc_text_load(path, OQC_SETTINGS_MAX_BYTES, error)
                                   : g_strdup(HEADING);

    if (present == NULL)
        return NULL;
    g_string_assign(text, present);
    for (guint i = 0; i < changes->len; i++) {
        const OqcConfigEntry *entry = &g_array_index(changes, OqcConfigEntry, i);

        oqc_settings_edit(text, entry->group, entry->key, entry->value);
    }
    return oqc_config_parse(text->str, path, error);
}

gboolean oqc_config_save(const OqcConfig *config, GError **error)
{
    g_autoptr(OqcConfig) old = g_file_test(config->path, G_FILE_TEST_EXISTS)
                                   ? oqc_config_load(config->path, error)
                                   : oqc_config_new(config->path);

    if (old == NULL)
        return FALSE;
    g_autoptr(GArray) changes = oqc_config_list_changes(old, config);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(OqcConfig) saved = edit_file(config->path, changes, text, error);
    return saved != NULL && write_privately(config->path, text, error);
}

gboolean oqc_config_is_guarded(const OqcDb *db, const OqcConfig *config)
{
    g_autofree char *production = oqc_records_default_path(FALSE);

    return oqc_db_is_simulated(db) &&
           (oqc_config_has_bench(config) || g_file_test(production, G_FILE_TEST_EXISTS));
}

static gboolean record_change(OqcDb *db, const OqcConfig *old, const OqcConfigEntry *change,
                              const char *reason, GError **error)
{
    g_autofree char *subject = g_strdup_printf("%s.%s", change->group, change->key);
    g_autofree char *value = g_strdup_printf("%s → %s", change->old != NULL ? change->old : "-",
                                             change->value != NULL ? change->value : "-");
    OqcAct act = {
        .action = "change-settings",
        .subject = subject,
        .value = value,
        .reason = reason,
    };

    if (oqc_config_is_guarded(db, old) && !g_str_equal(change->group, OQC_VIRTUAL_GROUP) &&
        !g_str_equal(change->key, "language")) {
        g_set_error_literal(error, OQC_ERROR, OQC_ERROR_STATE,
                            _("These settings belong to the real bench. Change them there, where "
                              "QA signs in."));
        return FALSE;
    }
    return oqc_db_add_act(db, &act, error);
}

OqcConfig *oqc_config_change(OqcDb *db, const OqcConfig *old, const OqcConfig *new,
                             const char *reason, GError **error)
{
    g_autoptr(GArray) changes = oqc_config_list_changes(old, new);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(OqcConfig) saved = edit_file(old->path, changes, text, error);
    g_autoptr(OqcTransaction) transaction = saved != NULL ? oqc_db_begin(db, error) : NULL;

    if (transaction == NULL)
        return NULL;
    if (changes->len == 0)
        return g_steal_pointer(&saved);
    for (guint i = 0; i < changes->len; i++)
        if (!record_change(db, old, &g_array_index(changes, OqcConfigEntry, i), reason, error))
            return NULL;
    if (!write_privately(old->path, text, error))
        return NULL;
    if (oqc_transaction_commit(transaction, error))
        return g_steal_pointer(&saved);
    oqc_config_save(old, NULL);
    return NULL;
}
