/* Names and writes report files. */
#pragma once

#include <glib.h>

/* The start of a file name for this text. Letters of any script, digits and harmless punctuation
 * are kept. When anything had to be replaced or cut, or `distinguish` is set, "~" and a digest of
 * `id` follow, which no kept name can equal. Caller frees. */
char *oqc_file_stem(const char *name, const char *id, gboolean distinguish);

/* ISO 8601 in UTC, to the second, or NULL for the time 0. Caller frees. */
char *oqc_file_timestamp(gint64 time);

/* Files that appear together. Each is written and synced under a hidden name, and only committing
 * gives them their own. Freeing a batch removes whatever was not committed. */
typedef struct OqcFileBatch OqcFileBatch;

OqcFileBatch *oqc_file_batch_new(void);
void oqc_file_batch_free(OqcFileBatch *batch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(OqcFileBatch, oqc_file_batch_free)

gboolean oqc_file_batch_add(OqcFileBatch *batch, const char *path, const void *data, gsize size,
                            GError **error);
gboolean oqc_file_batch_commit(OqcFileBatch *batch, GError **error);

/* The text that follows `marker` in the file, up to `length` bytes. NULL if there is no such file
 * or marker. Caller frees. */
char *oqc_file_read_after(const char *path, const char *marker, gsize length);

/* A batch of one. */
gboolean oqc_file_save(const char *path, const void *data, gsize size, GError **error);
/* Makes the folder and its parents if they are missing. */
gboolean oqc_file_make_folder(const char *folder, GError **error);
